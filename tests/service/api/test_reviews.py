"""A planner's weekly questions about the example set `clearance`, and about other rules."""

import math

import pytest

from tests.service.answers import CLEARANCE, RUNGS, accepted, ask, clearance, codes, refusal

BEHIND = {"t": 6, "s": 900, "current_price": 32}
COUNTS = [{"t": 0, "s": 1000}, {"t": 1, "s": 970, "price": 40}, {"t": 2, "s": 935, "price": 36}]


def price(client, **body):
    named = {} if "parameters" in body else {"parameter_set": "clearance"}
    return ask(client, "/price", **named, **body)


def weekly_sales(price):
    return 550 * math.exp(-price / 16)


def test_the_first_price_is_any_rung_and_comes_with_its_neighbours(client):
    answer = price(client, t=0, s=1000)
    outlook = answer["outlook"]
    assert (answer["price"], answer["next_review"], answer["warnings"]) == (36, 1, [])
    assert (outlook["hold"], outlook["target"]) == (None, None)
    assert (outlook["higher"]["price"], outlook["lower"]["price"]) == (40, 32)
    assert max(outlook["higher"]["value"], outlook["lower"]["value"]) < answer["value"]
    assert outlook["period_sales"] == pytest.approx(weekly_sales(36), rel=1e-4)
    assert price(client, parameters=CLEARANCE, t=0, s=1000) == answer


def test_what_an_answer_expects_is_what_a_simulation_earns(client):
    answer = price(client, t=0, s=1000)
    simulation = ask(client, "/simulate", parameter_set="clearance", paths=4000)
    optimal = simulation["strategies"][0]
    assert (simulation["steps"], optimal["estimator"]) == (12, "filter")
    expected = {"profit": answer["value"], "sell_through": answer["outlook"]["sell_through"]}
    for name, mean in expected.items():
        assert optimal[name]["mean"] == pytest.approx(mean, abs=3 * optimal[name]["standard_error"])
    assert {band["q50"] for band in optimal["price"]} <= set(RUNGS)
    assert simulation["comparisons"][0]["absolute_difference"]["mean"] > 0


def test_counts_give_the_level_and_the_current_price(client):
    level = ask(client, "/estimate", parameter_set="clearance", observations=COUNTS)
    assert level["method"] == "filter"
    assert 35 / weekly_sales(36) < level["g"] < 1
    stated = price(client, t=2, s=935, g=level["g"], current_price=36)
    counted = price(client, observations=COUNTS[::-1])
    assert (counted | {"warnings": []}, codes(counted)) == (stated, ["large_move"])
    assert price(client, observations=COUNTS, current_price=20)["outlook"]["hold"]["price"] == 20
    believed = price(client, observations=COUNTS, method="last_interval")
    assert believed["g"] == pytest.approx(35 / weekly_sales(36))


@pytest.mark.parametrize(("t", "following"), [(3.25, 4), (3.999, 4), (4, 5), (11.5, None)])
def test_a_price_between_reviews_runs_to_the_next(client, t, following):
    answer = price(client, t=t, s=800, current_price=36)
    assert answer["next_review"] == following
    sales = weekly_sales(answer["price"]) * ((following or 12) - t)
    assert answer["outlook"]["period_sales"] == pytest.approx(sales, rel=1e-3)


@pytest.mark.parametrize("policy", ["optimal", "deterministic", "rounded"])
def test_a_marked_down_price_stays_down_however_scarce_the_stock(client, policy):
    answer = price(client, policy=policy, t=3, s=50, current_price=24)
    assert (answer["price"], answer["binding"]) == (24, "markdown_only")
    assert answer["value"] == pytest.approx(24 * 50, rel=1e-4)
    forgone = {"price": 28, "value": pytest.approx(28 * 50, rel=1e-4), "breaks": "markdown_only"}
    assert answer["outlook"]["higher"] == forgone
    assert (answer["outlook"]["leftover_probability"] is None) == (policy != "optimal")


@pytest.mark.parametrize(
    ("rules", "state", "charged"),
    [
        ({"max_changes": 2}, {"changes_made": 2}, 32),
        ({"min_hold": 2}, {"held_for": 1}, 32),
        ({"frozen": [6]}, {}, 32),
        ({"max_step": 0.15}, {}, 28),
        ({"change_cost": 1e5}, {}, 32),
    ],
)
def test_the_rule_that_holds_back_a_markdown_is_named(client, rules, state, charged):
    assert price(client, **BEHIND)["price"] < 28
    answer = price(client, parameters=clearance(**rules), **BEHIND, **state)
    assert (answer["price"], [answer["binding"]], codes(answer)) == (charged, list(rules), [])


def test_a_target_says_what_it_costs_and_how_likely_it_is(client):
    state = {"t": 9, "s": 700, "current_price": 32}
    aiming = clearance(target_sell_through={"share": 0.95, "penalty": 30})
    free, answer = price(client, **state), price(client, parameters=aiming, **state)
    target = answer["outlook"]["target"]
    assert answer["price"] < free["price"]
    assert answer["binding"] == "target_sell_through"
    assert 1 - answer["outlook"]["leftover_probability"] < target["probability"] < 1
    whole = answer["value"] + target["expected_penalty"] + target["cost"]
    assert whole == pytest.approx(free["value"], rel=2e-3)
    ended = price(client, parameters=aiming, t=12, s=80)
    assert (ended["status"], ended["value"], ended["outlook"]) == ("ended", -30 * 30, None)


@pytest.mark.parametrize(
    ("limits", "current", "charged", "warnings"),
    [
        ({}, 33, 32, ["off_ladder"]),
        ({}, 99, 40, ["off_ladder"]),
        ({}, 10, 10, ["off_ladder", "no_allowed_move"]),
        ({"min_price": 11}, 10, 12, ["off_ladder", "no_allowed_move"]),
    ],
)
def test_a_price_off_the_ladder_gets_the_best_move_left(client, limits, current, charged, warnings):
    answer = price(client, parameters=CLEARANCE | limits, t=3, s=50, current_price=current)
    assert (answer["price"], codes(answer)) == (charged, warnings)


def test_with_no_rules_any_price_may_be_charged_at_a_review(client):
    free = CLEARANCE | {"rules": None, "horizon": 3}
    answer = price(client, parameters=free, t=1, s=150)
    assert 16 < answer["price"] < 40
    assert answer["price"] % 1
    assert (answer["next_review"], answer["outlook"]["lower"]) == (2, None)


def test_a_batch_answers_each_item_as_if_alone(client):
    items = [
        BEHIND,
        {"t": 0, "s": 1000},
        {"t": 3.5, "s": 800, "current_price": 33},
        {"observations": COUNTS},
        {"t": 6, "s": 0},
        BEHIND | {"policy": "rounded"},
    ]
    batch = ask(client, "/prices", parameter_set="clearance", items=[{"t": 1, "s": 9}, *items])
    failure, *answers = batch["items"]
    assert failure["error"]["errors"][0]["pointer"] == "/current_price"
    assert answers == [price(client, **item) for item in items]


def test_the_grid_has_the_price_at_each_review(client):
    query = {"times": 5, "stocks": 2, "current_price": 32}
    grid = accepted(client.get("/parameter-sets/clearance/grid", params=query))
    assert (grid["t"], grid["s"]) == ([0, 3, 6, 9], [500, 1000])
    assert grid["price"] == [
        [price(client, t=t, s=s, current_price=32)["price"] for s in grid["s"]] for t in grid["t"]
    ]
    assert "no rules" in refusal(client.get("/parameter-sets/paper/grid", params=query))["detail"]
