import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.answers import accepted, ask, codes
from tests.service.products.shop import Product, day, pages, pointer

ROWS = [(0, 1000), (7, 955, 40), (14, 915, 40), (21, 840, 32), (28, 770, 32), (35, 660, 28)]


def test_the_state_is_the_same_in_whatever_order_the_counts_come(client):
    late = Product(client)
    for row in random.Random(1).sample(ROWS, len(ROWS)):
        late.counts(row)
    counts = [{"t": n / 7, "s": s, "price": (*price, None)[0]} for n, s, *price in ROWS]
    level = ask(client, "/estimate", parameter_set="clearance", observations=counts)
    assert late.get("/state") == {
        "counted_at": "2026-11-09T00:00:00+01:00",
        "stock": 660,
        "g": level["g"],
        "current_price": 28,
        "changes_made": 2,
        "held_for": 1,
        "revenue": 85 * 40 + 145 * 32 + 110 * 28,
        "warnings": [],
    }
    levels = pages(client, f"{late.url}/levels", limit=4, order="newest")
    assert [step["g"] for step in levels] == [step["g"] for step in reversed(level["path"])]
    assert late.get()["latest_observation"]["stock"] == 660


def test_a_count_is_stored_once_however_often_it_is_sent(client):
    coat = Product(client)
    spellings = [day(7), "2026-10-11T22:00:00Z"] * 6
    with ThreadPoolExecutor(12) as pool:
        sent = list(pool.map(lambda at: coat.post("/observations", at=at, stock=9), spellings))
    assert sorted(response.status_code for response in sent) == [200] * 11 + [201]
    (stored,) = coat.get("/observations")["items"]
    assert all(response.json() == stored for response in sent)
    assert pointer(coat.post("/observations", at=day(7), stock=8), 409) == "/at"


def test_a_withdrawn_count_stays_in_the_record_and_out_of_the_state(client):
    coat = Product(client).counts(*ROWS[:2])
    before, typo = coat.get("/state"), coat.count(day(14), 91, 4)
    url = f"{coat.url}/observations/{typo['id']}"
    withdrawn = accepted(client.delete(url))
    assert withdrawn["withdrawn_at"] >= withdrawn["recorded_at"]
    assert accepted(client.delete(url)) == withdrawn
    assert (coat.get("/state"), coat.get()["latest_observation"]["stock"]) == (before, 955)
    coat.counts(ROWS[2])
    for withdrawn, stocks in ((False, [1000, 955, 915]), (True, [1000, 955, 91, 915])):
        listed = pages(client, f"{coat.url}/observations", limit=1, withdrawn=withdrawn)
        assert [count["stock"] for count in listed] == stocks
    assert pointer(client.delete(f"{Product(client).url}/observations/{typo['id']}"), 404)


def test_a_bad_count_in_a_batch_fails_alone(client):
    coat = Product(client)
    good = {"product": coat.id, "at": day(0), "stock": 5}
    changes = [{}, {"stock": -1}, {"product": "unheard-of"}, {"stock": 6}, {"at": "soon"}, {}]
    sent = {"items": [*(good | change for change in changes), 7]}
    results = accepted(client.post("/observations", json=sent))["items"]
    statuses = [result.get("error", {}).get("status") for result in results]
    assert statuses == [None, 422, 404, 409, 422, None, 422]
    assert coat.get("/observations")["items"] == [results[0]] == [results[5]]
    assert pointer(client.post("/observations", json={"items": [good] * 1001})) == "/items"


def test_deliveries_and_till_sales_reach_the_revenue(client):
    coat = Product(client).counts((0, 100))
    coat.count(day(7), 160, 40, received=100)
    coat.count(day(14), 100, 36, sold=50)
    state = coat.get("/state")
    assert (state["revenue"], codes(state)) == (40 * 40 + 50 * 36, ["stock_mismatch"])


def test_a_missing_price_is_taken_to_have_held_with_a_warning(client):
    whole = Product(client).counts(*ROWS[:3]).get("/state")
    gap = Product(client).counts(*ROWS[:2], (14, 915)).get("/state")
    assert (gap["g"], codes(gap)) == (whole["g"], ["price_missing"])


@pytest.mark.parametrize(("hour", "warnings"), [(-2, []), (-200, ["start_not_counted"])])
def test_only_a_count_just_before_the_start_opens_the_season(client, hour, warnings):
    coat = Product(client).counts(ROWS[1])
    coat.count(day(0, hour), 1000)
    state = coat.get("/state")
    assert (state["revenue"], codes(state)) == (0 if warnings else 45 * 40, warnings)
