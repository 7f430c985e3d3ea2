"""Risk and dynamics over HTTP."""

import pytest

from tests.service.answers import COUNTS, PAPER, ask, codes, refuse

VOLATILE = PAPER | {"volatility": 0.4}
POWER = {"risk": {"utility": "power", "aversion": 3, "wealth": 0.6}}
COST = {"dynamics": {"cost_volatility": 0.3}}
SENSITIVITY = {"dynamics": {"sensitivity_volatility": 0.2}}


def test_a_cautious_price_and_its_certainty_equivalent(client):
    cautious = VOLATILE | {"risk": {"utility": "exponential", "aversion": 10}}
    answer = ask(client, "/price", parameters=cautious, t=0, s=0.8)
    assert (answer["price"], answer["value"]) == pytest.approx((0.5438, 0.4174), abs=3e-4)
    (outcome, _) = ask(client, "/simulate", parameters=cautious, paths=500)["strategies"]
    assert (
        outcome["worst_five_percent"] < outcome["certainty_equivalent"] < outcome["profit"]["mean"]
    )


@pytest.mark.parametrize(
    ("fields", "state"),
    [(POWER, "revenue"), (COST, "current_disposal_cost"), (SENSITIVITY, "current_sensitivity")],
)
def test_state_is_required_where_it_is_read_and_named_where_it_is_not(client, fields, state):
    body = {"t": 0.5, "s": 0.3, "policy": "deterministic"}
    assert list(refuse(client, "/price", parameters=PAPER | fields, **body)) == [f"/{state}"]
    assert codes(ask(client, "/price", parameters=PAPER | fields, **body, **{state: 1})) == []
    assert codes(ask(client, "/price", **body, **{state: 1})) == ["unused_state"]


def test_what_is_left_at_the_end_costs_the_present_rate(client):
    body = {"parameters": PAPER | COST, "policy": "deterministic", "current_disposal_cost": 0.8}
    assert ask(client, "/price", t=1, s=2, **body)["value"] == pytest.approx(-1.6)


def test_counts_are_judged_at_the_present_sensitivity(client):
    body = {"parameters": PAPER | SENSITIVITY, "policy": "deterministic", "observations": COUNTS}
    # At twice the sensitivity, the price of 0.5 should sell half as much.
    assert ask(client, "/price", current_sensitivity=2, **body)["g"] == pytest.approx(2.4)


def test_fields_that_do_not_combine_are_named(client):
    faults = refuse(client, "/price", parameters=PAPER | COST | POWER, t=0, s=1)
    assert "power utility" in faults["/parameters/dynamics/cost_volatility"]
