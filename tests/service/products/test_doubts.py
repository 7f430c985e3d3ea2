"""A doubtful count never causes a move that cannot be undone."""

import pytest

from tests.service.answers import RUNGS, accepted, ask, clearance, codes
from tests.service.products.shop import Product, created, day, pointer

# Sales are as the set expects at 36, which it then advises for the first five weeks.
ON_PLAN = (0, 900), (7, 842, 36), (14, 784, 36)
FROM_36 = clearance(ladder=RUNGS[1:])


def followed(client, rows=ON_PLAN, **terms):
    coat = Product(client, **{"parameters": FROM_36} | terms)
    for row in rows:
        coat.counts(row).decide(day(row[0], 8))
    return coat


def kept(decision):
    return decision["price"], decision["held_back"]


@pytest.mark.parametrize(
    ("stock", "price", "code"),
    [
        (7260, 36, "doubtful_stock"),
        (72, 36, "doubtful_stock"),
        (784, 36, "doubtful_sales"),
        (726, 3.6, "doubtful_price"),
        (726, 360, "doubtful_price"),
        (726, 0, "zero_price"),
        (726, 16, "price_below_advice"),
    ],
)
def test_a_slip_keeps_the_price_and_is_named_until_a_later_count_settles_it(
    client, stock, price, code
):
    coat = followed(client)
    slip = coat.count(day(21), stock, price)
    decision = coat.decide(day(21, 8))
    assert (kept(decision), codes(decision)) == ((36, True), ["held_back", code])
    assert slip["id"] in decision["warnings"][1]["detail"]
    assert not coat.get()["needs_change"]
    assert coat.get(f"/decisions/{decision['id']}/recomputed")["recomputed"] == decision

    later = coat.counts((28, 668, 36)).decide(day(28, 8))
    assert (kept(later), codes(later)) == ((36, False), [])
    assert later["g"] > 0.95
    assert slip["id"] in later["earlier_warnings"][0]["detail"]


def test_a_later_count_that_agrees_is_believed(client):
    coat = followed(client).counts((21, 7260, 36))
    assert kept(coat.decide(day(21, 8))) == (36, True)
    coat.count(day(21, 9), 7259, 36)
    assert kept(coat.decide(day(21, 10))) == (16, False)


def test_a_collapse_in_sales_is_believed_in_its_second_week(client):
    coat = followed(client).counts((21, 783, 36))
    assert kept(coat.decide(day(21, 8))) == (36, True)
    coat.count(day(21, 9), 783, 36)  # A night with no sale bears nothing out.
    assert kept(coat.decide(day(21, 10))) == (36, True)
    price, held_back = kept(coat.counts((28, 781, 36)).decide(day(28, 8)))
    assert (price < 28, held_back) == (True, False)


def test_a_count_is_confirmed_by_sending_it_again(client):
    coat = followed(client).counts((21, 7260, 36))
    assert kept(coat.decide(day(21, 8))) == (36, True)
    confirmed = coat.count(day(21), 7260, 36, confirmed=True)
    assert kept(coat.decide(day(21, 9))) == (16, False)
    assert accepted(coat.post("/observations", at=day(21), stock=7260, price=36)) == confirmed
    assert len(coat.get("/observations", withdrawn=True)["items"]) == 5


def test_a_corrected_count_frees_the_review(client):
    coat = followed(client)
    slip = coat.count(day(21), 7700, 36)
    coat.decide(day(21, 8))
    client.delete(f"{coat.url}/observations/{slip['id']}")
    coat.count(day(21, 9), 760, 36)
    assert coat.decide(day(21, 10))["price"] < 36


@pytest.mark.parametrize(
    "count",
    [{"stock": 768}, {"stock": 764, "sold": 20}, {"stock": 789}, {"stock": 746, "sold": 58}],
)
def test_a_slow_week_and_returns_are_no_slip(client, count):
    coat = followed(client)
    coat.count(day(21), price=36, **count)
    assert not coat.decide(day(21, 8))["held_back"]


def test_a_move_of_two_rungs_is_flagged(client):
    decision = followed(client).counts((21, 771, 36)).decide(day(21, 8))
    assert decision["price"] <= 28
    assert "large_move" in codes(decision)


def test_a_coat_on_another_products_set_keeps_its_price_until_that_is_confirmed(client):
    coat = Product(client).counts((0, 1000))
    for week in (1, 2):
        decision = coat.counts((7 * week, 1000 - 9 * week, 179.99)).decide(day(7 * week, 8))
        assert (kept(decision), codes(decision)) == (
            (179.99, True),
            ["held_back", "doubtful_price"],
        )
    coat.count(day(14), 982, 179.99, confirmed=True)
    assert coat.decide(day(14, 9))["price"] <= 40


def test_an_opening_stock_typed_ten_times_too_large_sets_no_low_first_price(client):
    coat = Product(client).counts((0, 10_000))
    opening = ask(client, "/price", parameter_set="clearance", t=0, s=1000)["price"]
    assert kept(coat.decide(day(0))) == (opening, True)
    decision = coat.counts((7, 942, 36)).decide(day(7))
    assert (kept(decision), decision["g"]) == ((36, False), pytest.approx(1, abs=0.05))
    large = Product(client, initial_stock=10_000).counts((0, 10_000))
    assert kept(large.decide(day(0))) == (16, False)


def test_the_caller_of_price_is_believed_and_warned(client):
    counts = [{"t": 0, "s": 900}, {"t": 1, "s": 8420, "price": 36}]
    answer = ask(client, "/price", parameter_set="clearance", observations=counts)
    assert answer["price"] == 16
    assert {"stock_rose", "large_move"} <= set(codes(answer))


def test_a_promotion_explains_sales_and_binds_no_rule(client):
    coat = followed(
        client, ON_PLAN[:2], parameters=clearance(ladder=RUNGS[1:], max_changes=1)
    ).counts((12, 801, 36))
    coat.count(day(14), 756, 20)
    assert "price_below_advice" in codes(coat.decide(day(14, 8)))
    coat.count(day(14), 756, 20, promotion=True)
    decision = coat.decide(day(14, 9))
    state = decision["inputs"]["state"]
    assert (state["current_price"], state["changes_made"], codes(decision)) == (36, 0, [])
    assert decision["g"] == pytest.approx(1, abs=0.05)
    assert state["revenue"] == 99 * 36 + 45 * 20


def test_prices_without_vat_are_warned_of_and_force_no_cut(client):
    decision = followed(client, ON_PLAN[:1]).counts((7, 842, 30)).decide(day(7, 8))
    assert (kept(decision), codes(decision)) == ((36, False), ["advice_not_shown"])


def test_a_shelf_price_outranks_the_counts(client):
    coat = Product(client).counts((0, 900), (7, 842, 28.8))
    created(coat.post("/prices", at="2026-10-05", price=36))
    posted = created(coat.post("/prices", at=day(10), price=32))
    assert accepted(coat.post("/prices", at=day(10), price=32)) == posted
    assert pointer(coat.post("/prices", at=day(10), price=28), 409) == "/at"
    decision = coat.counts((14, 775, 25.6)).decide(day(14))
    state = decision["inputs"]["state"]
    assert (state["current_price"], state["changes_made"], state["held_for"]) == (32, 1, 1)
    assert (decision["g"], codes(decision)) == (pytest.approx(1, abs=0.05), [])

    accepted(client.delete(f"{coat.url}/prices/{posted['id']}"))
    assert [one["price"] for one in coat.get("/prices")["items"]] == [36]
    assert "shelf_price_differs" in codes(coat.get("/state"))
    again = coat.get(f"/decisions/{decision['id']}/recomputed")
    assert (again["recomputed"], len(again["shelf_prices"])) == (decision, 2)


@pytest.mark.parametrize("rules", [{}, {"min_hold": 2}])
def test_the_first_price_seen_was_not_set_just_now(client, rules):
    coat = Product(client, parameters=clearance(**rules)).counts((35, 900))
    coat.count(day(35, 2), 899, 40)
    decision = coat.decide(day(35, 3))
    stated = ask(client, "/price", parameter_set="clearance", t=5, s=899, current_price=40)
    assert (decision["price"], decision["stands"]) == (stated["price"], False)
    assert stated["price"] < 32


@pytest.mark.parametrize("asks_on", [0, 2])
def test_min_hold_is_kept_with_counts_between_reviews(client, asks_on):
    coat = Product(client, parameters=clearance(min_hold=2, max_step=0.15)).counts((-1, 3000, 40))
    prices = [40]
    for week in range(7):
        if not asks_on:
            prices.append(coat.decide(day(7 * week, 8))["price"])
        coat.count(day(7 * week + 2, 12), 2990 - 45 * week, prices[-1])
        if asks_on:
            prices.append(coat.decide(day(7 * week + 2, 13))["price"])
    # Far too much stock: the price falls as often as min_hold allows.
    assert prices[1:] == [36, 36, 32, 32, 28, 28, 24]


def test_with_no_advice_a_change_belongs_to_the_latest_review_that_it_could(client):
    rows = (0, 900), (9, 825, 36), (16, 760, 32)
    coat = Product(client, parameters=clearance(min_hold=2)).counts(*rows)
    assert coat.decide(day(21))["inputs"]["state"]["held_for"] == 1


def test_a_target_is_a_share_of_the_products_own_opening_stock(client):
    aiming = clearance(target_sell_through={"share": 0.9, "penalty": 30})
    aiming |= {"demand": {"kind": "exponential", "q1": 110, "q2": 0.0625}}
    own = ask(client, "/price", parameters=aiming | {"initial_stock": 200}, t=0, s=200)
    shared = aiming | {"initial_stock": 2000}
    counted = Product(client, parameters=shared).counts((0, 200)).decide(day(0))
    told = Product(client, parameters=shared, initial_stock=200).counts((0, 200)).decide(day(0))
    assert counted["outlook"] == told["outlook"] == own["outlook"]
    late = Product(client, parameters=shared).counts((14, 180, 36)).decide(day(14))
    assert "initial_stock_unknown" in codes(late)


def test_a_lower_price_is_believed_once_it_has_lasted_half_a_period(client):
    coat = followed(client).counts((20, 735, 20), (21, 713, 20))
    assert kept(coat.decide(day(21, 8))) == (36, True)
    assert kept(coat.counts((28, 555, 20)).decide(day(28, 8))) == (20, False)


def test_vat_that_lands_on_a_rung_forces_no_cut(client):
    coat = followed(client, [(0, 700), (7, 655, 32), (14, 610, 32)], parameters=clearance())
    assert [one["price"] for one in coat.get("/decisions")["items"]] == [40, 40, 40]


@pytest.mark.parametrize("report", [{"price": 24, "promotion": True}, {"price": 33.6}])
def test_a_markdown_that_a_count_hides_is_not_taken_back(client, report):
    coat = followed(client).counts((21, 765, 36))
    advised = coat.decide(day(21, 8))["price"]
    coat.count(day(28), 560, **report)
    decision = coat.decide(day(28, 8))
    assert decision["price"] == advised < 36
    assert {"advice_assumed", "advice_not_shown"} & set(codes(decision))


def test_a_mistyped_shelf_price_is_doubted_too(client):
    coat = followed(client).counts((21, 726, 36))
    created(coat.post("/prices", at=day(15), price=3.6))
    decision = coat.decide(day(21, 8))
    assert (kept(decision), codes(decision)[1]) == ((36, True), "doubtful_shelf_price")


def test_a_shelf_price_that_the_counts_have_left_behind_is_pointed_out(client):
    coat = Product(client).counts((0, 900), (7, 800, 24))
    created(coat.post("/prices", at=day(0), price=36))
    assert "shelf_price_differs" in codes(coat.decide(day(7)))
    coat.count(day(14), 680, 24, confirmed=True)
    assert coat.get("/state")["current_price"] == 24


def test_a_quiet_night_does_not_bear_out_a_week_with_no_sales(client):
    coat = followed(client)
    for number in (14, 21):
        coat.count(day(number, 8), 784, 36)
    assert kept(coat.decide(day(21, 9))) == (36, True)


def test_a_slip_that_lasts_some_counts_is_mended(client):
    coat = followed(client).counts((19, 7430, 36), (20, 7350, 36), (21, 726, 36))
    decision = coat.decide(day(21, 8))
    assert (kept(decision), decision["g"]) == ((36, False), pytest.approx(1, abs=0.05))


def test_a_doubtful_first_price_keeps_the_one_advised(client):
    coat = Product(client).counts((0, 1800))
    advised = coat.decide(day(0))["price"]
    assert kept(coat.counts((7, 1680, 2.8)).decide(day(7))) == (advised, True)


def test_a_giveaway_with_endless_demand_is_no_fault(client):
    curve = {"demand": {"kind": "isoelastic", "q1": 100, "q2": 2}, "horizon": 12}
    coat = Product(client, parameters=curve).counts((0, 1000), (14, 800, 1))
    coat.count(day(7), 9000, 0, promotion=True)
    assert coat.decide(day(14))["status"] == "selling"
