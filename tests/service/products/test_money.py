import pytest

from tests.service.answers import PAPER, clearance, codes
from tests.service.products.shop import Product, day, pointer, terms

# Selling s in one week takes the price 3000 − s.
LINE = {"demand": {"kind": "linear", "q1": 3000, "q2": 1}, "horizon": 1}


def opening_price(client, stock, currency, **limits):
    product = Product(client, parameters=LINE | limits, currency=currency).counts((0, stock))
    return product.decide(day(0))["price"]


@pytest.mark.parametrize(
    ("currency", "price"), [("JPY", 1877), ("EUR", 1876.54), ("KWD", 1876.543)]
)
def test_a_price_has_its_currencys_decimals(client, currency, price):
    assert opening_price(client, 1123.4568, currency) == price


def test_rounding_stays_within_the_limits(client):
    assert opening_price(client, 1, "JPY", max_price=1999.9) == 1999
    assert opening_price(client, 9000, "JPY", min_price=1600.1) == 1601
    assert opening_price(client, 1, "EUR", max_price=19.99) == 19.99


def test_a_set_in_another_currency_is_noticed(client):
    decision = Product(client, parameters=PAPER, currency="JPY").counts((0, 9)).decide(day(0))
    assert (decision["price"], codes(decision)) == (1, ["coarse_rounding"])
    for unfit in (LINE | {"min_price": 1.2, "max_price": 1.8}, clearance(ladder=[39.99, 20])):
        response = client.put("/products/yen", json=terms(parameters=unfit, currency="JPY"))
        assert pointer(response) == "/currency"


def test_rules_hold_between_the_prices_that_are_charged(client):
    # 30% off 39.99 is 27.993, a step that max_step allows. 27.99 is a little too far.
    ladder = {"list_price": 39.99, "percent_off": [0, 15, 30]}
    coat = Product(client, parameters=clearance(ladder=ladder, max_step=0.3))
    assert coat.counts((0, 9000), (7, 8955, 39.99)).decide(day(7))["price"] == 33.99
    decision = coat.counts((14, 8900, 33.990002)).decide(day(14))
    assert (decision["price"], codes(decision)) == (27.99, [])


def test_the_lowest_price_needs_all_thirty_days(client):
    coat = Product(client).counts((-14, 1000), (-7, 990, 30), (0, 980, 38), (7, 930, 40))
    coat.counts((14, 880, 40), (21, 830, 40), (28, 780, 40))
    lowest = {n: coat.decide(day(n))["lowest_price_30_days"] for n in (14, 21, 28, 29, 30)}
    assert lowest == {14: None, 21: 30, 28: 38, 29: 38, 30: None}
    coat.counts((25, 800))
    assert coat.decide(day(28))["lowest_price_30_days"] is None
