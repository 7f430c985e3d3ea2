"""Getting in with a key, and getting about with a keyboard."""

import pytest
from playwright.sync_api import expect

from tests.service.page.screen import SALES, expect_fault, field, fill, press, settle, upload
from tests.service.running import serving

pytestmark = pytest.mark.browser

READ, WRITE = "r" * 32, "w" * 32


def give(page, key):
    expect(field(page, "API key")).to_be_focused()
    page.keyboard.type(key)
    page.keyboard.press("Enter")


def test_a_key_is_asked_for_when_needed_and_kept_for_the_tab(visit, tmp_path):
    keys = {"SELLTHROUGH_READ_KEYS": READ, "SELLTHROUGH_WRITE_KEYS": WRITE}
    with serving(tmp_path, "--port", "0", **keys) as server:
        server.wait_for("The service is ready")
        page = visit(url=server.url)
        press(page, "Cancel")
        expect(page.locator("#advice")).to_contain_text("needs a key")
        press(page, "Try again")
        give(page, "wrong")
        expect_fault(page, "API key", "no such API key")
        give(page, READ)
        expect(page.locator(".price")).to_be_visible()
        page.reload()
        expect(page.locator(".price")).to_be_visible()
        expect(visit(url=server.url).get_by_role("dialog")).to_be_visible()

        page.bring_to_front()
        page.get_by_role("tab", name="Bring a file").click()
        upload(page, SALES.read_text(encoding="utf-8"))
        fill(page, {"Name of the set": "mine", "Stock to sell": 700})
        press(page, "Save")
        expect_fault(page, "API key", "needs a write key")
        give(page, WRITE)
        expect(page.locator("#saved")).to_contain_text("Saved as")


def test_the_keyboard_reaches_the_views_and_the_fields(visit):
    page = visit()
    settle(page)
    page.keyboard.press("Tab")
    for key, name in [
        ("End", "Products"),
        ("ArrowRight", "This week"),
        ("ArrowLeft", "Products"),
        ("Home", "This week"),
        ("ArrowRight", "Results"),
        ("ArrowRight", "Try it"),
    ]:
        page.keyboard.press(key)
        expect(page.get_by_role("tab", name=name, selected=True)).to_be_focused()
        expect(page.get_by_role("tabpanel", name=name)).to_be_visible()

    # The group's heading, then a date's three parts and its calendar.
    for _ in range(6):
        page.keyboard.press("Tab")
    expect(field(page, "Units in stock")).to_be_focused()
    expect(field(page, "Units in stock")).to_have_css("outline-style", "solid")
    page.keyboard.type("0")
    expect(page.locator("[aria-live] .price")).to_have_text("Sold out")
    expect(field(page, "Units in stock")).to_be_focused()
    is_named = "all => all.every(one => one.labels.length || one.ariaLabel)"
    assert page.locator("input, select").evaluate_all(is_named)
