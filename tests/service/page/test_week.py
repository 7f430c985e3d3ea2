"""A planner's weeks, from an empty database. Set SCREENSHOTS to a folder to keep pictures."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from sellthrough_service.plans.example import ExampleShop
from tests.service.page.screen import expect_fault, field, fill, press, rows, settle
from tests.service.plans.files import SHOP, csv_of, rows_of
from tests.service.plans.kept import Plan, at_prices
from tests.service.running import serving

pytestmark = pytest.mark.browser

LIST = "This week’s prices"


@pytest.fixture(scope="module")
def empty(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("week"), "--port", "0") as server:
        server.wait_for("The service is ready")
        yield server


@pytest.fixture
def url(empty):
    yield empty.url
    with empty.client() as client:
        for plan in client.get("/plans").json()["items"]:
            client.delete(f"/plans/{plan['name']}")


def as_file(content):
    return {"name": "export.csv", "mimeType": "text/csv", "buffer": content}


def drop(page, content):
    page.get_by_label("Drop this week’s export").set_input_files(as_file(content))


def picture(page, name):
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"))


def downloaded(page):
    with page.expect_download() as waiting:
        press(page, "Download approved prices")
    return rows_of(Path(waiting.value.path()).read_bytes())


def test_three_weeks_for_200_styles_in_5_sizes_and_8_stores(visit, url):
    shop, shelf = ExampleShop(styles=200, stores=8), {}
    page = visit("week", url=url)
    field(page, "This season’s sales").set_input_files(as_file(shop.this_season(range(4))))
    field(page, "Last season’s sales").set_input_files(as_file(shop.last_year()))
    press(page, "Make the plan")
    expect_fault(page, "Last day of sale", "Fill this in")
    page.get_by_text("Budget, endings and more").click()
    fill(page, {"Last day of sale": "2027-02-28", "Styles left to your usual way, %": 20})
    picture(page, "first-run")
    press(page, "Make the plan")
    for week, monday in [(3, "30 November"), (4, "7 December"), (5, "14 December")]:
        if week > 3:  # Three actions: drop, approve and download.
            page = visit("", url=url)
            drop(page, csv_of(at_prices(rows_of(shop.this_season(range(week, week + 1))), shelf)))
        expect(page.get_by_role("heading", name=f"to change from Monday {monday}")).to_be_visible()
        first = rows(page, LIST)[0]
        page.get_by_role("button", name="Approve all").click()
        changes = downloaded(page)
        prices = {row["series"]: row["price"] for row in changes}
        assert (prices[first[0]], len(changes)) == (first[2], 5 * len(prices))
        assert all(float(row["price"]) < float(shelf.get(row["series"], 999)) for row in changes)
        expect(page.locator("#tally")).to_contain_text(f"{len(prices)} approved")
        shelf |= prices
    page.get_by_role("tab", name="Results").click()
    expect(page.locator("#earned")).to_contain_text("Seen on the shelf100%")
    expect(page.locator("#earned")).to_contain_text("40 styles are left to your usual way")
    picture(page, "results")


def test_the_example_by_keyboard_and_with_a_price_of_ones_own(visit, url):
    page = visit("week", url=url)
    press(page, "Try an example")
    listed = rows(page, LIST)
    expect(page.get_by_role("heading", name="9 prices to change")).to_be_visible()
    picture(page, "week")
    page.get_by_role("row", name=listed[0][0]).focus()
    for key in ("a", "h", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#tally")).to_contain_text("1 approved, 1 held")
    assert len(rows(page, "Sizes and stores")) == 10
    fill(page, {"Your own price": 44.5, "Note": "<b>For the window</b>"})
    expect(page.locator(".opened")).to_contain_text("not one of the discounts allowed")
    press(page, "Use this price")
    expect(page.locator("#tally")).to_contain_text("1 at your own price, 6 to decide")
    picture(page, "style")
    assert {row["series"]: row["price"] for row in downloaded(page)} == {
        listed[0][0]: listed[0][2].removeprefix("€"),
        listed[2][0]: "44.50",
    }

    press(page, "Stock")
    stocks = [int(row[4]) for row in rows(page, LIST)]
    assert stocks == sorted(stocks, reverse=True)
    field(page, "Category").select_option("Coats")
    field(page, "Show").select_option("Changes still to decide")
    assert ["coat" in row[0] for row in rows(page, LIST)] == [True] * 3

    narrow = visit("week", width=390, url=url)
    narrow.get_by_role("button", name=listed[2][0], exact=True).click()
    expect(narrow.locator(".opened")).to_contain_text("Note: <b>For the window</b>")
    narrow.get_by_role("row", name=listed[0][0]).scroll_into_view_if_needed()
    picture(narrow, "narrow")


def test_a_file_that_looks_wrong_or_reads_two_ways_is_asked_about(visit, url, empty):
    with empty.client() as client:
        Plan(client, SHOP.this_season(range(4))).run()
    page = visit("week", url=url)
    drop(page, SHOP.this_season(range(5, 6)))
    expect(page.locator("#uploaded")).to_contain_text("1 week would be missing")
    press(page, "The file is right: use it")
    expect(page.get_by_role("heading", name="from Monday 14 December")).to_be_visible()
    drop(page, SHOP.this_season(range(6, 7)).replace(b"Sold", b"Thing", 1))
    expect_fault(page, "Column of units sold", "Name the column")
    fill(page, {"Column of units sold": "Thing"})
    press(page, "Read it again")
    expect(page.get_by_role("heading", name="from Monday 21 December")).to_be_visible()

    press(page, "Change the plan")
    fill(page, {"Discounts allowed, % off": "0 25"})
    press(page, "Save the plan")
    expect(page.get_by_role("table", name=LIST)).to_contain_text("25%")
