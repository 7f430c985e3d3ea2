"""Sets whose price depends on revenue, or on a cost or sensitivity that the caller reports."""

import math

import pytest

from tests.service.answers import CLEARANCE, accepted, ask, codes
from tests.service.products.shop import Product, day, pointer

WEEKLY = CLEARANCE | {"horizon": 4, "initial_stock": 400, "rules": None, "max_price": 60}
CAUTIOUS = WEEKLY | {
    "disposal_cost": 2,
    "risk": {"utility": "power", "aversion": 3, "wealth": 2000},
}
FREE = {name: WEEKLY[name] for name in ("demand", "horizon", "initial_stock", "max_price")}
COUNTS = (0, 400), (7, 330, 35), (14, 240, 30)
OBSERVED = [{"t": n / 7, "s": s, "price": (*price, None)[0]} for n, s, *price in COUNTS]
REVENUE = 70 * 35 + 90 * 30


def test_power_utility_uses_the_revenue_that_the_counts_show(client):
    def price(revenue):
        return ask(client, "/price", parameters=CAUTIOUS, observations=OBSERVED, revenue=revenue)

    decision = Product(client, parameters=CAUTIOUS).counts(*COUNTS).decide(day(14))
    assert decision["inputs"]["state"]["revenue"] == REVENUE
    assert decision["price"] == round(price(REVENUE)["price"], 2) != round(price(0)["price"], 2)
    assert "revenue_unknown" not in codes(decision)


def test_the_sales_expected_since_the_count_are_revenue_too(client):
    decision = Product(client, parameters=CAUTIOUS).counts(*COUNTS).decide(day(21))
    sold = decision["g"] * 550 * math.exp(-0.0625 * 30)
    state = {"t": 3, "s": 240 - sold, "g": decision["g"], "revenue": REVENUE + 30 * sold}
    expected = ask(client, "/price", parameters=CAUTIOUS, current_price=30, **state)
    assert decision["value"] == pytest.approx(expected["value"])


def test_revenue_that_is_unknown_or_cannot_pay_for_disposal_is_pointed_out(client):
    coat = Product(client, parameters=CAUTIOUS).counts(*COUNTS[1:])
    assert "revenue_unknown" in codes(coat.decide(day(14)))
    coat.count(day(15), 9000, 30, received=8760)
    assert pointer(coat.post("/decisions", at=day(15)), 409) == "/at"


@pytest.mark.parametrize(
    ("dynamics", "field", "value"),
    [
        ({"cost_volatility": 1}, "current_disposal_cost", -25),
        ({"sensitivity_volatility": 0.1}, "current_sensitivity", 1.3),
    ],
)
def test_what_the_set_needs_is_required_used_logged_and_recomputed(client, dynamics, field, value):
    parameters, key = FREE | {"dynamics": dynamics}, {"Idempotency-Key": "monday"}
    coat = Product(client, parameters=parameters).counts(*COUNTS)
    assert coat.decide(day(0))["status"] == "selling"
    assert pointer(coat.post("/decisions", at=day(14))) == f"/{field}"

    decision = accepted(coat.post("/decisions", key, at=day(14), **{field: value}))
    price = ask(client, "/price", parameters=parameters, observations=OBSERVED, **{field: value})
    assert (decision["price"], decision["g"]) == (round(price["price"], 2), price["g"])
    assert decision["inputs"][field] == value
    assert coat.get(f"/decisions/{decision['id']}/recomputed")["recomputed"] == decision
    assert accepted(coat.post("/decisions", key, at=day(14), **{field: value})) == decision
    assert pointer(coat.post("/decisions", key, at=day(14), **{field: 1})) == "/Idempotency-Key"

    items = [{"product": coat.id}, {"product": coat.id, field: 1}]
    batch = client.post("/decisions", json={"at": day(14), field: value, "items": items})
    shared, own = accepted(batch)["items"]
    assert shared["price"] == decision["price"] != own["price"]


def test_the_level_drifts_on_between_the_count_and_the_decision(client):
    coat = Product(client, parameters=FREE | {"dynamics": {"drift": -0.2}}).counts(*COUNTS)
    g, decision = coat.get("/state")["g"], coat.decide(day(21))
    assert decision["g"] == pytest.approx(g * math.exp(-0.2))
    sold = g * (1 - math.exp(-0.2)) / 0.2 * 550 * math.exp(-0.0625 * 30)
    assert decision["inputs"]["s"] == pytest.approx(240 - sold, rel=1e-3)


def test_what_the_set_does_not_read_has_no_effect_but_a_warning(client):
    coat = Product(client).counts(*COUNTS)
    plain = coat.decide(day(15))
    told = accepted(coat.post("/decisions", at=day(15), current_sensitivity=2))
    assert told["value"] == plain["value"]
    assert set(codes(told)) - set(codes(plain)) == {"unused_state"}
