"""The view "Products"."""

import csv
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.service.page.screen import SALES, fill, numbers_of, press, rows, settle, upload
from tests.service.products.shop import Product, day

pytestmark = pytest.mark.browser

ODD = ["<b>x</b>", "=1+1", 'a "quoted", ünïcode #1?']


@pytest.fixture(scope="module")
def advice(client):
    """Thirty products, and the decisions for the one that needs a markdown."""
    for id in [*ODD[1:], *(f"plain-{n:02}" for n in range(25))]:
        Product(client, id)
    Product(client, "warned").counts((0, 1000), (7, 900, 36)).decide(day(12))
    Product(client, "overdue").counts((0, 1000), (7, 900, 36)).decide(day(7))
    # The service's own clock says whether a review is due.
    counted = datetime.now(UTC) - timedelta(hours=1)
    start = (counted - timedelta(weeks=4)).isoformat()
    slow = Product(client, ODD[0], starts_at=start, timezone="UTC")
    slow.count(start, 1100)
    first = slow.decide(start)
    slow.count(counted.isoformat(), 950, 40)
    return [first, slow.decide(counted.isoformat())]


def test_those_that_need_attention_come_first_and_the_rest_are_paged(visit, advice):
    page = visit("products")
    first = rows(page, "Products")
    advised = f"€{advice[1]['price']:.2f}"
    assert first[0] == ["<b>x</b>", "Price change⚠ 1 warning", advised, "€40.00", "950"]
    assert first[1][0] == "warned"
    assert "1 warning" in first[1][1]
    assert {row[0]: row[1] for row in first}["overdue"] == "Advice out of date"
    press(page, "Next")
    second = rows(page, "Products")
    assert len(first) == 25
    assert len({row[0] for row in first + second}) == len(first + second) >= 30
    press(page, "Previous")
    assert rows(page, "Products") == first

    fill(page, {"Search by name": "#1?"})
    assert [row[0] for row in rows(page, "Products")] == ODD[2:]
    press(page, ODD[2])
    expect(page.locator("#history")).to_contain_text("no stock count yet")


def test_a_product_shows_its_counts_level_and_decisions(visit, advice):
    page = visit("products")
    page.get_by_role("button", name="<b>x</b>").press("Enter")
    expect(page.get_by_role("heading", name="<b>x</b>")).to_be_focused()
    times = [datetime.fromisoformat(decision["at"]) for decision in reversed(advice)]
    shown = [f"{at.day} {at:%b %Y, %H:%M}" for at in times]
    counts = [[shown[0], "950"], [shown[1], "1,100"]]
    listed = numbers_of(page, "Stock counts")
    assert [[at.replace("Sept", "Sep"), stock] for at, stock in listed] == counts
    assert numbers_of(page, "Demand level: sales vs forecast")[0][1] == f"{advice[1]['g']:.0%}"
    assert [row[1] for row in rows(page, "Decisions")] == [
        f"€{decision['price']:.2f}" for decision in reversed(advice)
    ]
    expect(page.locator("b")).to_have_count(0)
    press(page, "Back to the list")
    expect(page.get_by_role("button", name="<b>x</b>")).to_be_focused()


def test_the_export_has_every_page_and_no_formula(visit, advice):
    page = visit("products")
    with page.expect_download() as download:
        press(page, "Export CSV")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        exported = {row["product"]: row for row in csv.DictReader(file)}
    assert {"'=1+1", ODD[2], "plain-24"} <= exported.keys()
    assert float(exported["<b>x</b>"]["advised_price"]) == advice[1]["price"]


def test_every_view_fits_a_narrow_screen(visit, advice):
    page = visit(width=360)

    def check():
        settle(page)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert page.locator(".stacks:visible").evaluate_all(
            "tables => tables.every(table => table.scrollWidth <= table.clientWidth)"
        )

    expect(page.locator(".price")).to_be_in_viewport()
    check()
    for name in ("Compare", "Products"):
        page.get_by_role("tab", name=name).click()
        check()
    press(page, "<b>x</b>")
    check()
    page.get_by_role("tab", name="Bring a file").click()
    upload(page, SALES.read_text(encoding="utf-8"))
    check()
