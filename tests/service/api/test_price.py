import math

import pytest

from sellthrough import Parameters, solve
from sellthrough_service.pricing.answering import Price
from tests.service.answers import (
    COUNTS,
    PAPER,
    START,
    accepted,
    ask,
    codes,
    refusal,
    refuse,
    together,
)

POLICIES = ["optimal", "deterministic", "asymptotic", "rounded"]


def test_the_closed_form_sells_the_stock_just_in_time(client):
    # 0.3 units in half the horizon at g = 1.2 is a rate of 0.5, which the price 1 gives.
    assert ask(client, "/price", policy="deterministic", t=0.5, s=0.3, g=1.2) == {
        "status": "selling",
        "price": pytest.approx(1),
        "value": pytest.approx(0.3),
        "marginal_value": pytest.approx(0.5),
        "g": 1.2,
        "next_review": None,
        "regime": "sell_out",
        "expected_sales": pytest.approx(0.3),
        "binding": None,
        "outlook": None,
        "members": None,
        "warnings": [],
    }


@pytest.mark.parametrize("policy", [None, *POLICIES])
def test_a_named_set_and_a_sent_one_get_the_library_price(client, policy):
    named = ask(client, "/price", policy=policy, t=0.2, s=0.8)
    assert named == ask(client, "/price", parameters=PAPER, policy=policy, t=0.2, s=0.8)
    assert named["price"] == pytest.approx(
        solve(Parameters(**PAPER), policy or "optimal").price(0.2, 0.8)
    )


@pytest.mark.parametrize("state", [{"t": 0, "s": 1}, {"t": 0, "s": 0}, {"t": 1, "s": 1}])
def test_an_answer_has_exactly_the_documented_fields(client, state):
    answer = ask(client, "/price", **state)
    assert Price.model_validate(answer).model_dump() == answer


@pytest.mark.parametrize("size", [2, 50])
def test_the_latest_count_gives_the_state(client, size):
    counts = [{"t": i / 100, "s": 1 - 0.012 * i, "price": 0.5} for i in range(size)]
    answer = ask(client, "/price", observations=counts[::-1])
    direct = ask(client, "/price", t=counts[-1]["t"], s=counts[-1]["s"], g=1.2)
    assert (answer["g"], answer["price"]) == pytest.approx((1.2, direct["price"]))


def test_requests_that_arrive_together_each_get_their_own_answer(server, client):
    bodies = [
        {"parameter_set": name, "policy": policy, "t": 0.5, "s": s / 10}
        for s in range(8)
        for name in ("paper", "coat")
        for policy in ("optimal", "deterministic")
    ]
    answers = [accepted(response) for response in together(server, "/price", bodies)]
    assert answers == [ask(client, "/price", **body) for body in bodies]


def test_a_price_carries_the_estimators_warnings(client):
    answer = ask(client, "/price", observations=[COUNTS[0], {"t": 0.1, "s": 1.3, "price": 0.5}])
    assert (answer["g"], codes(answer)) == (1, ["stock_rose"])


@pytest.mark.parametrize(
    ("t", "s", "status", "value"),
    [(0.5, 0, "sold_out", 0), (1, 0, "sold_out", 0), (1, 0.4, "ended", -0.2)],
)
def test_there_is_no_price_once_selling_is_over(client, t, s, status, value):
    answer = ask(client, "/price", t=t, s=s)
    assert (answer["status"], answer["price"], answer["value"]) == (status, None, value)


@pytest.mark.parametrize("field", ["t", "s", "g"])
@pytest.mark.parametrize("value", [-1, math.nan, math.inf, True, "0.5", [0.5], 10**400])
def test_a_state_must_be_a_number_in_range(client, field, value):
    assert list(refuse(client, "/price", **START | {field: value})) == [f"/{field}"]


def test_a_time_after_the_horizon_is_refused_with_the_range(client):
    assert "0 to 1" in refuse(client, "/price", t=1.001, s=1)["/t"]


@pytest.mark.parametrize("state", [{"g": 0}, {"s": 1e-12}, {"s": 1e12}, {"t": 1 - 1e-16}])
@pytest.mark.parametrize("policy", POLICIES)
def test_an_extreme_state_gets_a_price_inside_the_limits(client, state, policy):
    answer = ask(client, "/price", **START | state, policy=policy)
    assert 0 <= answer["price"] <= 1.5
    assert all(math.isfinite(answer[name]) for name in ("value", "marginal_value"))


@pytest.mark.parametrize(("s", "price", "limit"), [(1, 40, "max_price"), (1e12, 22, "min_price")])
def test_an_answer_names_the_limit_that_binds(client, s, price, limit):
    answer = ask(client, "/price", parameter_set="coat", t=0, s=s)
    assert (answer["price"], answer["binding"]) == (price, limit)


def test_a_dear_disposal_never_makes_the_price_negative(client):
    demand = {"kind": "exponential", "q1": 1.2, "q2": 1}
    parameters = PAPER | {"demand": demand, "disposal_cost": 1.5}
    answer = ask(client, "/price", parameters=parameters, policy="deterministic", t=0, s=1.5)
    assert answer["price"] == 0


@pytest.mark.parametrize("policy", ["optimal", "deterministic"])
def test_stock_is_salvaged_when_that_beats_any_customer(client, policy):
    parameters = PAPER | {"disposal_cost": -2}
    answer = ask(client, "/price", parameters=parameters, policy=policy, t=0, s=1)
    assert (answer["price"], answer["value"], answer["expected_sales"]) == pytest.approx(
        (1.5, 2, 0)
    )


@pytest.mark.parametrize(
    ("changes", "field", "reason"),
    [
        ({"demand": {"kind": "isoelastic", "q1": 1, "q2": 1}}, "max_price", "never falls"),
        ({"min_price": 1, "max_price": 0.5}, "min_price", "above max_price"),
        ({"demand": {"kind": "linear", "q1": 1, "q2": -1}}, "demand/q2", "greater than"),
        ({"demand": {"q1": 1, "q2": 1}}, "demand", "kind"),
        ({"volatilty": 0.1}, "volatilty", "no such field"),
    ],
)
def test_a_bad_set_is_refused_with_the_reason(client, changes, field, reason):
    faults = refuse(client, "/price", parameters=PAPER | changes, t=0, s=1)
    assert reason in faults[f"/parameters/{field}"]


@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({"t": 0}, "/s"),
        (START | {"parameter_set": None}, "/parameter_set"),
        (START | {"parameters": PAPER}, "/parameters"),
        (START | {"method": "last_interval"}, "/method"),
        (START | {"policy": "fixed"}, "/policy"),
        (START | {"parameter_set": "coat", "policy": "asymptotic"}, "/policy"),
        (START | {"a/b~": 1}, "/a~1b~0"),
        ({"observations": COUNTS, "g": 1}, "/g"),
    ],
)
def test_no_field_is_assumed_or_ignored(client, body, pointer):
    assert list(refuse(client, "/price", **body)) == [pointer]


def test_an_unknown_set_is_not_found(client):
    problem = refusal(client.post("/price", json=START | {"parameter_set": "hat"}), 404)
    assert problem["errors"][0]["pointer"] == "/parameter_set"


@pytest.mark.parametrize(
    ("low", "high", "warned"), [(0.5, 1, False), (1, 2, False), (0.2, 0.9, True), (1.1, 2, True)]
)
def test_a_price_outside_those_fitted_on_is_served_with_a_warning(client, low, high, warned):
    parameters = PAPER | {"prices_seen": {"min": low, "max": high}}
    state = {"parameters": parameters, "policy": "deterministic", "t": 0, "s": 0.5}
    for answer in (ask(client, "/price", **state), *ask(client, "/prices", items=[state])["items"]):
        assert answer["price"] == pytest.approx(1)
        assert codes(answer) == ["outside_prices_seen"] * warned


@pytest.mark.parametrize(("made", "held", "doubts"), [(2, 1, 0), (0, 1, 1), (2, 2, 1), (1, 9, 2)])
def test_a_state_that_the_counts_disprove_is_doubted(client, made, held, doubts):
    rules = {"ladder": [0.9, 0.7, 0.5], "max_changes": 2, "min_hold": 2}
    shop = PAPER | {"review_every": 0.1, "rules": rules}
    prices = enumerate([0.5, 0.9, 0.7, 0.5])
    counts = [{"t": i / 10, "s": 1 - i / 12, "price": price} for i, price in prices]
    state = {"observations": counts, "changes_made": made, "held_for": held}
    answer = ask(client, "/price", parameters=shop, **state)
    assert codes(answer).count("state_contradicts_counts") == doubts
