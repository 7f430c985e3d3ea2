"""Sets with members, through every route that prices."""

import pytest

from tests.core.groups.cases import CASES, SIZES, sized
from tests.service.answers import accepted, ask
from tests.service.products.shop import Product, created, day, pointer

GROUP = CASES["five sizes"].parameters.model_dump(mode="json", exclude_defaults=True)
GROUP["demand"]["kind"] = "exponential"
GROUP["initial_stock"] = 600
OPENING, LATER = sized(60, 120, 180, 150, 90), sized(58, 110, 171, 150, 60)
COUNTS = [{"t": 0, "stocks": OPENING}, {"t": 1, "stocks": LATER, "price": 32}]


def price(client, **state):
    return ask(client, "/price", parameters=GROUP, **state)


def levels(client, **second):
    counts = [COUNTS[0], COUNTS[1] | second]
    members = ask(client, "/estimate", parameters=GROUP, observations=counts)["members"]
    return [members[name]["g"] for name in SIZES]


def test_the_answer_has_each_members_sales_and_leftovers(client):
    stocks = sized(70, 12, 0, 25, 110)
    found = price(client, t=5, stocks=stocks, current_price=36)
    members = found["members"]
    assert {name: sum(one.values()) for name, one in members.items()} == pytest.approx(stocks)
    sales = sum(one["expected_sales"] for one in members.values())
    assert found["expected_sales"] == pytest.approx(sales)
    assert members["2 S"]["expected_leftover"] < 1 < 20 < members["1 XS"]["expected_leftover"]


def test_the_marginal_value_is_that_of_units_spread_by_share(client):
    more = {name: units + 20 * SIZES[name] for name, units in OPENING.items()}
    few, many = (price(client, t=0, stocks=stocks) for stocks in (OPENING, more))
    mean = (few["marginal_value"] + many["marginal_value"]) / 2
    assert (many["value"] - few["value"]) / 20 == pytest.approx(mean, rel=0.05)


def test_a_batch_gives_what_single_requests_do(client):
    states = [
        {"t": 7, "stocks": LATER, "current_price": 34},
        {"observations": COUNTS},
        {"t": 7, "stocks": sized(0, 0, 0, 0, 0), "current_price": 36},
        {"t": 12, "stocks": LATER},
        {"t": 2.5, "stocks": OPENING, "g": 0, "current_price": 36},
        {"t": 1, "stocks": OPENING, "current_price": 10},
    ]
    items = ask(client, "/prices", parameters=GROUP, items=states)["items"]
    assert items == [price(client, **state) for state in states]
    assert [one["status"] for one in items[2:4]] == ["sold_out", "ended"]
    assert [one["price"] for one in items[4:]] == [36, 10]
    assert items[0]["outlook"]["hold"]["breaks"] == "ladder"


def test_deliveries_and_sales_may_come_by_member_or_in_all(client):
    plain = levels(client)
    assert plain[4] > 1.5 > 0.6 > plain[3]
    delivered = LATER | {"3 M": 221}
    assert levels(client, stocks=delivered, received={"3 M": 50}) == pytest.approx(plain)
    sold = {name: OPENING[name] - LATER[name] for name in SIZES}
    assert levels(client, stocks=delivered, sold=sold) == pytest.approx(plain)
    assert levels(client, sold=51) == pytest.approx(plain)
    hidden = levels(client, stocks=delivered, received=50)
    assert hidden == pytest.approx([hidden[0]] * 5, rel=0.05)


def test_a_member_with_no_stock_is_no_sign_of_weak_demand(client):
    opening = sized(500, 0, 0, 0, 0)
    counts = [{"t": 0, "stocks": opening}, {"t": 1, "stocks": sized(497, 0, 0, 0, 0), "price": 32}]
    found = ask(client, "/estimate", parameters=GROUP, observations=counts)
    assert found["g"] == pytest.approx(1, abs=0.05)
    assert found["warnings"] == []


@pytest.mark.parametrize(
    ("state", "field"),
    [
        ({"t": 0, "s": 600}, "/stocks"),
        ({"t": 0, "stocks": {"1 XS": 3}}, "/stocks"),
        ({"t": 0, "stocks": OPENING | {"XXL": 1}}, "/stocks/XXL"),
        ({"t": 0, "stocks": OPENING | {"3 M": -1}}, "/stocks/3 M"),
        ({"observations": [{"t": 0, "s": 600}]}, "/observations/0/stocks"),
        ({"observations": COUNTS, "method": "last_interval"}, "/method"),
        ({"t": 0, "stocks": OPENING, "policy": "asymptotic"}, "/policy"),
        ({"t": 0, "stocks": OPENING, "parameters": GROUP | {"members": None}}, "/stocks"),
    ],
)
def test_a_state_that_does_not_suit_the_set_is_refused(client, state, field):
    assert pointer(client.post("/price", json={"parameters": GROUP} | state)).endswith(field)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rules": None}, "needs rules"),
        (
            {"risk": {"utility": "exponential", "aversion": 0.01}},
            "members cannot be combined with risk",
        ),
        ({"dynamics": {"mean_reversion": 0.2}}, "combined with dynamics.mean_reversion"),
        ({"members": {"shares": {"S": 40, "M": 60}}}, "less than or equal to 1"),
        ({"members": {"shares": {"S": 0.4, "M": 0.4}}}, "must add up to 1"),
        (
            {"review_every": 0.05, "rules": {"ladder": {"min": 1, "max": 99, "step": 1}}},
            "too large",
        ),
    ],
)
def test_a_set_that_cannot_be_solved_is_refused(client, changes, words):
    body = {"parameters": GROUP | changes, "t": 0, "stocks": OPENING}
    response = client.post("/price", json=body)
    assert response.status_code == 422
    assert words in response.text


def test_a_stored_set_is_drawn_and_simulated(client):
    created(client.put("/parameter-sets/sizes", json=GROUP | {"horizon": 3, "initial_stock": 150}))
    grid = accepted(client.get("/parameter-sets/sizes/grid", params={"stocks": 5}))
    assert all(row == sorted(row, reverse=True) for row in grid["price"])
    result = ask(client, "/simulate", parameter_set="sizes", paths=20)
    assert result["strategies"][0]["stock"][0]["q50"] == 150
    too_many = client.post("/simulate", json={"parameter_set": "sizes", "paths": 100_000})
    assert pointer(too_many).endswith("/paths")
    client.delete("/parameter-sets/sizes")


def test_a_stored_product_is_priced_as_its_counts_would_be(client):
    product = Product(client, parameters=GROUP)
    created(product.post("/observations", at=day(0), stocks=OPENING))
    count = {"at": day(7), "stocks": LATER, "price": 32, "received": {"3 M": 0}}
    stored = created(product.post("/observations", **count))
    assert (stored["stock"], stored["stocks"], stored["received"]) == (549, LATER, {"3 M": 0})
    assert accepted(product.post("/observations", **count)) == stored
    assert product.post("/observations", **count | {"stocks": OPENING}).status_code == 409
    assert pointer(product.post("/observations", at=day(8), stock=500)).endswith("/stocks")

    decision, expected = product.decide(day(7)), price(client, observations=COUNTS)
    for field in ("price", "value", "g", "members"):
        assert decision[field] == expected[field]
    assert product.get(f"/decisions/{decision['id']}/recomputed")["same_price"]
    carried = product.decide(day(21))
    assert 549 - carried["inputs"]["s"] == pytest.approx(2 * 27.9 * 1.5, rel=0.2)


def test_a_mistyped_member_holds_the_price_back(client):
    product = Product(client, parameters=GROUP)
    created(product.post("/observations", at=day(0), stocks=OPENING))
    created(product.post("/observations", at=day(7), stocks=LATER | {"3 M": 1710}, price=32))
    decision = product.decide(day(7))
    assert (decision["price"], decision["held_back"]) == (32, True)
