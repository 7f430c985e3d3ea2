"""The views "Try it" and "Compare", against what the API says to the same question."""

import pytest
from playwright.sync_api import expect

from tests.service.answers import ask
from tests.service.page.screen import (
    COATS,
    NOW,
    expect_fault,
    field,
    fill,
    numbers_of,
    press,
    rows,
    settle,
)

pytestmark = pytest.mark.browser


def euros(client, **body):
    return f"€{ask(client, '/price', **{'parameters': COATS} | NOW | body)['price']:.2f}"


def test_it_opens_on_a_price_its_reasons_the_bands_and_the_map(visit, client):
    page = visit()
    answer = ask(client, "/price", parameters=COATS, **NOW)
    expect(page.locator(".price")).to_have_text(f"€{answer['price']:.2f}")
    loss = answer["value"] - answer["outlook"]["hold"]["value"]
    for words in (f"Staying at €36.00 for now would earn €{loss:.0f} less", "9 Nov 2026"):
        expect(page.locator("#advice")).to_contain_text(words)

    [best] = ask(client, "/simulate", parameters=COATS, paths=2000, strategies=[{}])["strategies"]
    week = [f"{best['stock'][4][quantile]:.0f}" for quantile in ("q05", "q50", "q95")]
    assert numbers_of(page, "Units in stock")[4] == ["2 Nov", *week]
    inked = "c => c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(Boolean)"
    assert page.get_by_role("img", name="Price. Simulated").evaluate(inked)

    by_stock = {row[0]: row[1:] for row in rows(page, "Price by date and stock")}
    assert by_stock["500"] == [euros(client, t=t, s=500) for t in range(4, 12)]


def test_every_assumption_reaches_the_service_in_its_units(visit):
    page = visit()
    for group in ("How sure the forecast is", "More rules"):
        page.get_by_text(group).click()
    changes = {
        "First day": "2026-10-21",  # a Wednesday, twelve days ago
        "Length": 2,
        "A leftover fetches": 3,
        "Price ladder": "40 34.99; 30",
        "Most changes": 2,
        "Changes so far": 1,
        "Hold for at least": 2,
        "Reviews at this price": 1,
        "Largest change, %": 30,
        "Sell-through target, %": 90,
        "Cost of each unit short": 5,
        "Trend, %": -2,
        "Sales by weekday": "1 2 3 4 5 6 0",
    }
    fill(page, changes)
    with page.expect_response(lambda r: "changes_made" in (r.request.post_data or "")) as seen:
        fill(page, {"Units in stock": 700})
    sent = seen.value.request.post_data_json
    parameters, rules = sent["parameters"], sent["parameters"]["rules"]
    assert seen.value.ok
    assert (sent["t"], sent["changes_made"], sent["held_for"]) == (12 / 7, 1, 1)
    assert (parameters["disposal_cost"], parameters["dynamics"]["drift"]) == (-3, -0.02)
    assert parameters["seasonality"] == [3, 4, 5, 6, 0, 1, 2] * 2
    assert (rules["ladder"], rules["max_step"]) == ([40, 34.99, 30], 0.3)
    assert rules["target_sell_through"] == {"share": 0.9, "penalty": 5}
    expect(page.locator("#advice .warning")).to_contain_text("ladder")
    expect(page.locator("#advice")).to_contain_text("not a review day")


def test_the_first_day_no_rules_and_no_stock_each_have_an_answer(visit, client):
    page = visit()
    fill(page, {"Date": "2026-10-05", "Price on the shelf": "", "Most changes": 2})
    twice = COATS | {"rules": COATS["rules"] | {"max_changes": 2}}
    opening = euros(client, parameters=twice, t=0, current_price=None)
    expect(page.locator("#map")).to_contain_text(f"the shelf price is still {opening}")

    fill(page, {"Price ladder": "", "Review every": ""})
    free = COATS | {"rules": None, "review_every": None}
    expect(page.locator(".price")).to_have_text(
        euros(client, parameters=free, t=0, current_price=None)
    )
    fill(page, {"Units in stock": 0})
    expect(page.locator(".price")).to_have_text("Sold out")
    settle(page)
    expect(page.locator(".failure, .warning")).to_have_count(0)


def test_a_fault_is_beside_its_field_and_no_old_answer_stays(visit):
    page = visit()
    for label, wrong, words in [
        ("Price ladder", "39,99 29,99", "a point for decimals"),
        ("Units in stock", "", "Fill this in"),
        ("Date", "2027-06-01", "after the season's last day"),
        ("Price on the shelf", "", "rules"),
        ("A 1% price cut lifts sales by, %", "99", "50"),
    ]:
        right = field(page, label).input_value()
        fill(page, {label: wrong})
        expect_fault(page, label, words)
        expect(page.get_by_role("alert").filter(has_text=label)).to_be_visible()
        expect(page.locator(".price, canvas, .map")).to_have_count(0)
        fill(page, {label: right})
    expect(page.locator(".price")).to_be_visible()
    expect(page.locator("[aria-invalid=true]")).to_have_count(0)


def test_an_old_answer_is_dimmed_at_once_and_a_late_one_is_dropped(visit, client):
    page = visit()
    settle(page)
    held = []
    page.route("**/price", lambda route: held.append(route), times=1)
    with page.expect_request("**/price"):
        fill(page, {"Units in stock": 100})
        assert page.locator("[aria-busy=true] > [inert]").count() == 3
    expect(page.get_by_role("progressbar", name="Pricing").first).to_be_visible()

    fill(page, {"Units in stock": 1000})
    settle(page)
    held[0].fulfill(json=ask(client, "/price", parameters=COATS, **NOW | {"s": 100}))
    page.wait_for_timeout(200)
    assert page.locator(".price").inner_text() == euros(client, s=1000) != euros(client, s=100)


def test_an_outage_clears_the_price_and_offers_another_try(visit, client):
    page = visit()
    settle(page)
    page.route("**/price", lambda route: route.fulfill(status=503, body="<h1>Down</h1>"), times=1)
    fill(page, {"Units in stock": 500})
    expect(page.locator("#advice")).to_contain_text("answered 503")
    expect(page.locator(".price")).to_have_count(0)
    press(page, "Try again")
    expect(page.locator(".price")).to_have_text(euros(client, s=500))


def test_four_ways_of_pricing_are_compared_and_marked_as_simulated(visit, client):
    page = visit("compare")
    fill(page, {"Fixed price to compare": 24, "Opening stock": 1200})
    strategies = [{"policy": name} for name in ("optimal", "deterministic", "rounded")]
    answer = ask(
        client,
        "/simulate",
        parameters=COATS | {"initial_stock": 1200},
        strategies=[*strategies, {"policy": "fixed", "price": 24}],
        paths=2000,
    )
    names = ["Optimal", "Deterministic", "Rounded shortcut", "Fixed price"]
    shown = rows(page, "Simulated profit and sell-through")
    assert [(row[0], row[1], row[3]) for row in shown] == [
        (name, f"€{one['profit']['mean']:,.0f}", f"{one['sell_through']['mean']:.1%}")
        for name, one in zip(names, answer["strategies"], strict=True)
    ]
    expect(page.get_by_role("heading", name="earns Simulated")).to_be_visible()
