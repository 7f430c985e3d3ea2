"""What a plan's list says, and that it keeps the rules."""

import numpy as np
import pytest
from pydantic import ValidationError

from sellthrough import Discounts, InputError, Rules
from tests.core.planning.shops import codes, item, past, planned, rows, with_rows
from tests.core.policies.reviews.shops import is_allowed, random_rules
from tests.core.ranges import RULES


@pytest.fixture(scope="module")
def free():
    return planned(past=past())


def test_changes_come_first_by_gain_and_the_totals_add_up(free):
    changes = free.totals.changes
    assert 0 < changes < len(free.items)
    assert all(one.price < one.current_price for one in free.items[:changes])
    assert all(one.price == one.current_price for one in free.items[changes:])
    gains = [one.gain for one in free.items[:changes]]
    assert gains == sorted(gains, reverse=True)
    assert all(0 < one.cost_of_waiting < one.gain for one in free.items[:changes])
    assert all(one.cost_of_waiting == 0 for one in free.items[changes:])
    columns = rows()
    bought = (columns["stock"] + columns["sold"])[columns["t"] == 0].sum()
    assert free.totals.sell_through == pytest.approx(1 - free.totals.expected_leftover / bought)
    for one in free.items:
        at_list = one.list_price * (one.stock - one.expected_leftover)
        assert one.value + one.markdown_spend == pytest.approx(at_list)
        assert [one.price, *one.path] == sorted([one.price, *one.path], reverse=True)
        assert (len(one.path), one.warnings) == (5, [])


def test_cover_is_the_stock_over_recent_sales(free):
    columns = rows()
    recent = columns["sold"].reshape(-1, 4)[:, 1:].mean(axis=1)
    ratios = [one.cover * recent[int(one.series)] / one.stock for one in free.items]
    assert np.median(ratios) == pytest.approx(1.05, abs=0.15)


def test_a_belief_is_told_of_once_at_the_top(free):
    alone = planned(rows(1), horizon=9)
    assert codes(alone) == ["elasticity_assumed"]
    assert not any(one.warnings for one in alone.items)
    assert "elasticity_assumed" not in codes(free)
    assert planned(elasticity={"mean": 0.5, "sd": 0.1}).totals.changes == 0


def test_salvage_makes_fewer_cuts_worth_while(free):
    salvaged = planned(past=past(), salvage_share=0.5)
    assert salvaged.totals.markdown_spend < 0.5 * free.totals.markdown_spend
    assert salvaged.totals.value > free.totals.value


def test_what_clearing_would_cost_is_said_where_much_is_left():
    columns = with_rows(rows(), "slow", *[(t, 50, 40, 1200 - 40 * t) for t in range(4)])
    slow = item(planned(columns, past=past(), salvage_share=0.2), "slow")
    assert slow.expected_leftover > slow.clearing.expected_leftover > 0
    assert slow.clearing.price < slow.price
    assert f"{slow.clearing.cost:,.0f} less" in slow.reason


@pytest.mark.parametrize("seed", range(6))
def test_no_price_breaks_a_rule(seed):
    random = np.random.default_rng(seed)
    rules = dict(list(random_rules(random, 6, 30).items())[:5])
    columns, off = rows(), np.zeros((14, 4))
    off[:, 1:] = 0.1 * random.integers(0, 2, (14, 3)).cumsum(axis=1)
    columns["price"] = (columns["price"] * (1 - off.ravel())).round(2)
    for one in planned(columns, rules={"ladder": RULES["ladder"]} | rules).items:
        changed = np.flatnonzero(np.diff(off[int(one.series)])) + 1
        made, held = len(changed), 4 - changed.max(initial=0)
        assert one.current_price == pytest.approx(one.list_price * (1 - off[int(one.series), -1]))
        assert is_allowed(Rules(ladder=[1], **rules), 0, one.price, one.current_price, made, held)
        assert one.percent_off % 10 == 0


def test_a_rule_that_holds_a_price_is_named():
    result = planned(past=past(), rules=RULES | {"frozen": [0, 30]})
    assert result.totals.changes == 0
    assert result.items[0].binding == "frozen"
    assert "frozen" in result.items[0].reason


def test_no_cut_goes_below_cost(free):
    columns = rows()
    cost = np.where(columns["series"] == "0", np.nan, 0.85 * columns["price"])
    result = planned(columns | {"cost": cost}, past=past(), floor_at_cost=True)
    assert max(one.percent_off for one in free.items) > 20
    assert max(one.percent_off for one in result.items if one.series != "0") == 10
    assert codes(item(result, "0")) == ["no_cost"]
    assert item(result, "1").margin == pytest.approx(
        1 - 0.85 / (1 - item(result, "1").percent_off / 100)
    )


@pytest.mark.parametrize(
    ("full", "fields", "expected"),
    [
        (24.99, {}, 17.49),
        (24.99, {"endings": [0.99]}, 16.99),
        (499, {}, 349),
        (200, {"endings": [0.99]}, 139.99),
        (499, {"currency": "NOK"}, 349.3),
        (1985, {"currency": "JPY"}, 1389),
        (4.755, {}, 3.328),
    ],
)
def test_prices_keep_their_endings_and_currency(full, fields, expected):
    columns = rows()
    columns["price"][:] = full
    ladder = {"percent_off": [0, 30], "endings": fields.get("endings")}
    result = planned(columns, rules={"ladder": ladder}, currency=fields.get("currency"))
    assert {one.price for one in result.items} == {full, expected}


def test_the_rules_of_a_set_will_do():
    columns = rows()
    columns["price"][:] = 40
    rules = Rules(ladder=Discounts(list_price=40, percent_off=(0, 25)), markdown_only=True)
    assert {one.price for one in planned(columns, rules=rules).items} == {40, 30}


def test_a_series_may_have_its_own_end_and_price(free):
    first, second, third = (one.series for one in free.items[:3])
    own = {first: {"horizon": 2}, second: {"horizon": 0}, third: {"current_price": 19.5}}
    result = planned(past=past(), products=own)
    assert len(item(result, first).path) == 1
    assert [(one.id, one.code) for one in result.refused] == [(second, "ended")]
    assert item(result, third).current_price == 19.5 >= item(result, third).price
    with pytest.raises(InputError, match=r"products\.other"):
        planned(products={"other": {"horizon": 2}})


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"horizon": None}, "required"),
        ({"budget": 9, "target_sell_through": 0.9}, "one of them"),
        ({"rules": RULES | {"min_step": 20}}, "allows no move"),
        ({"horizon": 500}, "limit is 400"),
    ],
)
def test_a_brief_that_makes_no_sense_is_refused(fields, words):
    with pytest.raises(ValidationError, match=words):
        planned(**fields)


def test_a_budget_is_kept_at_a_stated_cost(free):
    budget = 0.6 * free.totals.markdown_spend
    totals = planned(past=past(), budget=budget).totals
    assert 0.95 * budget < totals.markdown_spend <= budget
    assert totals.limit_met
    assert 0 < totals.cost_of_limit == pytest.approx(free.totals.value - totals.value)
    ample = planned(past=past(), budget=2 * free.totals.markdown_spend)
    assert (ample.items, ample.totals.cost_of_limit) == (free.items, 0)


def test_a_target_is_reached_at_a_stated_cost(free):
    target = free.totals.sell_through + 0.02
    totals = planned(past=past(), target_sell_through=target).totals
    assert target <= totals.sell_through < target + 0.01
    assert totals.cost_of_limit > 0


def test_a_limit_that_cannot_be_met_says_so():
    columns = rows()
    columns["price"][columns["t"] == 3] *= 0.8
    poor = planned(columns, budget=100)
    assert (poor.totals.limit_met, poor.totals.changes) == (False, 0)
    assert codes(poor)[0] == "budget_too_small"
    rules = {"ladder": {"percent_off": [0, 10]}}
    assert codes(planned(rules=rules, target_sell_through=0.99))[0] == "target_out_of_reach"
