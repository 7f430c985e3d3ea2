import math
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from tests.service.answers import CLEARANCE, PAPER, accepted, ask, clearance, codes
from tests.service.products.shop import Product, created, day, pages, pointer, terms

SLOW = (0, 1000), (7, 970, 40), (14, 940, 40)
STRICT = clearance(ladder=[40, 32, 24, 16], max_changes=2, min_hold=2)


def test_a_decision_is_the_price_of_the_same_counts(client):
    counts = [{"t": n / 7, "s": s, "price": (*price, None)[0]} for n, s, *price in SLOW]
    price = ask(client, "/price", parameter_set="clearance", observations=counts)
    decision = Product(client).counts(*SLOW).decide(day(14))
    expected = price | {"next_review": "2026-10-26T00:00:00+01:00"}
    assert {name: decision[name] for name in price} == expected


def test_power_utility_gets_the_revenue_that_the_counts_show(client):
    risk = {"utility": "power", "aversion": 3, "wealth": 0.6}
    cautious = PAPER | {"volatility": 0.4, "risk": risk}
    coat = Product(client, parameters=cautious).counts((0, 1))
    coat.count(day(3, 12), 0.5, 0.5)
    price = ask(client, "/price", parameters=cautious, t=0.5, s=0.5, g=1, revenue=0.25)
    assert coat.decide(day(3, 12))["value"] == pytest.approx(price["value"], rel=1e-9)
    late = Product(client, parameters=cautious).counts((3, 0.5))
    late.count(day(4), 2, 0.5, confirmed=True)
    assert "revenue_unknown" in codes(late.decide(day(3)))
    assert late.post("/decisions", at=day(4)).status_code == 409


def test_a_price_stands_once_it_is_charged_and_not_before(client):
    coat = Product(client).counts(*SLOW)
    advised = coat.decide(day(14))["price"]
    ignored = coat.counts((15, 936, 40)).decide(day(15))
    assert (ignored["stands"], ignored["inputs"]["state"]["changes_made"]) == (False, 0)
    assert ignored["price"] <= advised < 40
    midweek = coat.counts((16, 930, 36), (20, 929, 36)).decide(day(20))
    assert (midweek["price"], midweek["stands"]) == (36, True)
    review = coat.counts((21, 928, 36)).decide(day(21))
    assert (review["price"] < 36, review["stands"]) == (True, False)


def test_a_review_that_kept_the_price_stands_too(client):
    coat = Product(client).counts((0, 500), (7, 455, 40))
    assert coat.decide(day(7))["price"] == 40
    coat.count(day(11), 900, 40, received=450)
    assert [coat.decide(day(n))["price"] == 40 for n in (11, 12, 14)] == [True, True, False]


@pytest.mark.parametrize("hour", [-2, 0, 9])
def test_rules_are_kept_whether_counts_come_before_or_after_the_review(client, hour):
    coat, prices = Product(client, parameters=STRICT), [40]
    coat.count(day(0, hour), 9000)
    for week in range(1, 7):
        coat.count(day(7 * week, hour), 9000 - 40 * week, prices[-1])
        prices.append(coat.decide(day(7 * week, 10))["price"])
    changes = [week for week in range(1, 7) if prices[week] != prices[week - 1]]
    # Far too much stock: the price falls as soon as min_hold allows.
    assert changes[0] == 2
    assert len(changes) <= 2
    assert 3 not in changes
    assert coat.decide(day(42, 10))["inputs"]["state"]["held_for"] == 6 - changes[-1]


def test_an_old_count_is_run_down_by_the_sales_expected_since(client):
    coat = Product(client).counts(*SLOW)
    assert "stale_count" not in codes(coat.decide(day(14, 9)))
    stale = coat.decide(day(42))
    sold = stale["g"] * 550 * math.exp(-0.0625 * 40) * 4
    assert (stale["inputs"]["t"], stale["inputs"]["s"]) == (6, pytest.approx(940 - sold))
    assert "stale_count" in codes(stale)
    assert Product(client).counts((0, 50), (7, 5, 40)).decide(day(70))["status"] == "selling"


def test_advice_that_no_count_confirms_is_pointed_out(client):
    coat = Product(client).counts(*SLOW)
    coat.decide(day(14))
    assert "advice_unconfirmed" in codes(coat.decide(day(70)))


def test_asking_again_does_not_hide_unconfirmed_advice(client):
    coat = Product(client).counts(*SLOW)
    coat.decide(day(14))
    assert all("advice_unconfirmed" in codes(coat.decide(day(70))) for _ in range(3))


def test_a_decision_for_a_mistyped_year_does_not_stay_the_latest(client):
    coat = Product(client).counts(*SLOW)
    coat.decide("2062-10-19")
    meant = coat.decide(day(14))
    coat.decide(day(7))  # nor does a look at the past take its place
    product = coat.counts((15, 936, 40)).get()
    assert (product["latest_decision"], product["needs_change"]) == (meant, True)


def test_an_old_price_that_is_taken_to_have_held_is_pointed_out(client):
    coat = Product(client).counts((-60, 1000, 12), (-30, 1000), (0, 1000))
    assert "price_missing" in codes(coat.decide(day(0)))
    known = Product(client).counts((-60, 1000, 12), (-30, 1000), (0, 1000, 40))
    assert codes(known.decide(day(0))) == []


def test_an_earlier_price_of_zero_is_pointed_out(client):
    coat = Product(client).counts((0, 1000), (7, 500, 0), (14, 470, 40))
    assert "zero_price" in codes(coat.decide(day(14)))


def test_the_first_price_is_free_until_the_second_review(client):
    coat = Product(client).counts((-1, 1000))
    opening = ask(client, "/price", parameter_set="clearance", t=0, s=1000)["price"]
    assert [coat.decide(at)["price"] for at in (day(-1), day(0, 9))] == [opening] * 2
    assert coat.post("/decisions", at=day(7)).status_code == 409


def test_a_first_count_may_come_late_in_the_season(client):
    decision = Product(client, parameters=STRICT).counts((28, 900, 40)).decide(day(28))
    state = {"current_price": 40, "changes_made": 0, "held_for": 4}
    assert (
        decision["value"] == ask(client, "/price", parameters=STRICT, t=4, s=900, **state)["value"]
    )
    assert codes(decision) == ["changes_unknown"]


def test_only_counts_up_to_the_decisions_time_are_used(client):
    coat = Product(client).counts(*SLOW, (21, 0, 40))
    past = coat.decide(day(7))
    assert (past["inputs"]["s"], codes(past)) == (970, ["later_counts", "large_move"])
    assert coat.decide(day(22))["status"] == "sold_out"
    assert pointer(coat.post("/decisions", at=day(-1)), 409) == "/at"


def test_a_decision_is_for_now_by_default(client):
    start = datetime.now(UTC) - timedelta(hours=6)
    coat = Product(client, parameter_set="coat", starts_at=start.isoformat(), time_unit="hour")
    coat.count(start.isoformat(), 1000, 30)
    assert accepted(coat.post("/decisions"))["inputs"]["t"] == pytest.approx(6, abs=0.1)


def test_one_key_gives_one_decision(client):
    coat, key = Product(client).counts(*SLOW), {"Idempotency-Key": "monday"}
    with ThreadPoolExecutor(8) as pool:
        sent = list(
            pool.map(lambda _: accepted(coat.post("/decisions", key, at=day(21))), range(8))
        )
    coat.counts((21, 100, 40))
    sent.append(accepted(coat.post("/decisions", key, at=day(21))))
    assert sent == coat.get("/decisions")["items"] * 9
    assert pointer(coat.post("/decisions", key, at=day(28))) == "/Idempotency-Key"


def test_a_batch_is_logged_once_and_its_items_fail_alone(client):
    coat, uncounted = Product(client).counts(*SLOW), Product(client)
    items = [{"product": id} for id in (uncounted.id, "unheard-of", 5, coat.id, coat.id)]
    send = {"json": {"at": day(14), "items": items}, "headers": {"Idempotency-Key": "night"}}
    *failed, decision, twin = accepted(client.post("/decisions", **send))["items"]
    assert [item["error"]["status"] for item in failed] == [409, 404, 422]
    assert accepted(client.post("/decisions", **send))["items"] == [*failed, decision, twin]
    assert coat.get("/decisions")["items"] == [decision] == [twin]


def test_a_decision_is_recomputed_after_all_that_it_used_has_changed(client):
    created(client.put("/parameter-sets/recomputed", json=CLEARANCE))
    coat = Product(client, parameter_set="recomputed").counts(*SLOW)
    first = coat.decide(day(14))
    client.delete(f"{coat.url}/observations/{coat.get()['latest_observation']['id']}")
    coat.counts((10, 500, 40), (14, 400, 40))
    accepted(client.put("/parameter-sets/recomputed", json=STRICT))
    second = coat.decide(day(14))
    assert second["price"] > first["price"]
    accepted(client.put(coat.url, json=terms(timezone="Asia/Tokyo")))
    for url in (coat.url, "/parameter-sets/recomputed"):
        assert client.delete(url).status_code == 204

    assert pages(client, f"{coat.url}/decisions", limit=1, order="newest") == [second, first]
    for logged, stocks in ((first, [1000, 970, 940]), (second, [1000, 970, 500, 400])):
        again = coat.get(f"/decisions/{logged['id']}/recomputed")
        assert again["recomputed"] == again["logged"] == logged
        assert again["same_price"]
        assert [count["stock"] for count in again["observations"]] == stocks
    assert coat.get(f"/decisions/{first['id']}") == first


def test_a_decision_for_now_needs_no_body(client):
    coat = Product(client, starts_at=(datetime.now(UTC) - timedelta(hours=1)).isoformat())
    coat.count((datetime.now(UTC) - timedelta(seconds=1)).isoformat(), 1000)
    assert accepted(client.post(f"{coat.url}/decisions"))["status"] == "selling"
