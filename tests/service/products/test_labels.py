"""The prior price that a label needs. Each case's days and prices can be checked by eye."""

import pytest

from tests.service.products.shop import Product, created, day

FIELDS = "price", "prior_price", "price_before_markdowns", "lowest_price_30_days"


def labelled(client, prices, ladder, promotions=(), since=0):
    """`prices` says from which day each is charged. Counts are daily, and the last is today."""
    rules = {"ladder": ladder, "markdown_only": True}
    demand = {"kind": "exponential", "q1": 8, "q2": 0.001}
    parameters = {"demand": demand, "horizon": 120, "review_every": 1, "rules": rules}
    product, today = Product(client, parameters=parameters, time_unit="day"), max(prices)
    items = [{"product": product.id, "at": day(since), "stock": 2000}]
    for n in range(since, today):
        price = prices[max(start for start in prices if start <= n)]
        count = {"at": day(n + 1), "stock": 1992 - 8 * (n - since), "price": price}
        items.append({"product": product.id, **count, "promotion": n in promotions})
    client.post("/observations", json={"items": items})
    decision = product.decide(day(today))
    return tuple(decision[name] for name in FIELDS)


@pytest.mark.parametrize(
    ("prices", "ladder", "more", "expected"),
    [
        ({0: 40, 35: None}, [32], {}, (32, 40, 40, 40)),
        ({0: 40, 35: 32, 36: None}, [32], {}, (32, 40, 40, 32)),
        ({0: 40, 35: 32, 45: None}, [24], {}, (24, 32, 40, 32)),
        ({0: 40, 35: 32, 45: 24, 99: None}, [24], {}, (24, 32, 40, 24)),
        ({0: 40, 20: 30, 22: 40, 35: None}, [32], {"promotions": (20, 21)}, (32, 30, 30, 30)),
        ({0: 40, 20: 0, 21: 40, 35: None}, [32], {"promotions": (20,)}, (32, 40, 40, 0)),
        ({0: 40, 2: 30, 4: 40, 35: None}, [32], {"promotions": (2, 3)}, (32, 40, 40, 40)),
        ({0: 40, 12: None}, [32], {}, (32, None, 40, None)),
        ({0: 40, 35: None}, [40], {}, (40, None, None, 40)),
    ],
)
def test_the_prices_before_a_markdown(client, prices, ladder, more, expected):
    assert labelled(client, prices, ladder, **more) == expected


def test_shelf_prices_speak_for_the_time_before_the_counts(client):
    product = Product(client)
    for number, price in [(-60, 40), (-10, 36)]:
        created(product.post("/prices", at=day(number), price=price))
    decision = product.counts((0, 1900)).decide(day(0))
    assert decision["price"] < 36
    assert (decision["prior_price"], decision["price_before_markdowns"]) == (36, 40)
