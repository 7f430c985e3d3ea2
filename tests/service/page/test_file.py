"""The view "Bring a file"."""

from datetime import date, timedelta

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.service.answers import accepted, ask
from tests.service.page.screen import (
    SALES,
    expect_fault,
    field,
    fill,
    numbers_of,
    press,
    rows,
    settle,
    upload,
)

pytestmark = pytest.mark.browser

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.csv"));
  const drop = new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true});
  document.getElementById("drop").dispatchEvent(drop);
}"""


def send(client, route, text):
    return accepted(client.post(route, content=text, headers={"Content-Type": "text/csv"}))


def test_a_dropped_file_is_fitted_replayed_saved_and_tried(visit, client):
    text = SALES.read_text(encoding="utf-8").replace("boots", "<b>x</b>")
    page = visit("file")
    page.evaluate(DROP, text)
    field(page, "Product or series").select_option("<b>x</b>")
    sales = [line.split(",")[2:] for line in text.splitlines() if "<b>" in line]
    assert [row[:2] for row in numbers_of(page, "Units sold each week, by price")] == sales

    replayed = send(client, "/backtest", text)["series"][1]
    title = f"Backtest of <b>x</b>: {replayed['parameters']['initial_stock']:,.0f} units"
    profits = [f"{one['profit']:,.0f}" for one in (replayed["real"], *replayed["strategies"])]
    assert [row[1] for row in rows(page, title)] == profits
    expect(page.locator("#backtest .warning").first).to_contain_text("No stock was given")
    expect(page.locator("b")).to_have_count(0)

    press(page, "Save")
    expect_fault(page, "Stock to sell", "Fill this in")
    for name, words in [("<b>x</b>", "slash"), ("paper", "config|taken")]:
        fill(page, {"Stock to sell": 700, "Name of the set": name})
        press(page, "Save")
        expect_fault(page, "Name of the set", words)
    fill(page, {"Name of the set": "boots #1?"})
    press(page, "Save")
    press(page, "Try this set")

    fit = send(client, "/calibrate?horizon=12", text)["sets"]["<b>x</b>"]
    direct = ask(client, "/price", parameters=fit | {"review_every": 1}, t=0, s=700)
    saved = ask(client, "/price", parameter_set="boots #1?", t=0, s=700)
    assert saved["price"] == pytest.approx(direct["price"], rel=2e-3)
    expect(page.locator(".price")).to_have_text(f"{saved['price']:.2f}")

    page.get_by_role("tab", name="Bring a file").click()
    fill(page, {"Stock to sell": 800})
    press(page, "Save")
    expect_fault(page, "Name of the set", "taken")
    field(page, "Replace a set of that name").check()
    press(page, "Save")
    expect(page.locator("#saved")).to_contain_text("Saved as")
    stored = accepted(client.get("/parameter-sets/boots %231%3F"))
    assert stored["parameters"]["initial_stock"] == 800


def test_a_saved_set_keeps_the_busy_day_on_its_weekday(visit, client):
    rng, lines = np.random.default_rng(0), ["date,price,sold"]
    for day in (date(2026, 1, 1) + timedelta(n) for n in range(90)):
        price = rng.choice([8, 10, 12])
        sold = 900 * np.exp(-0.2 * price + rng.normal(0, 0.05)) * (3 if day.weekday() == 5 else 1)
        lines.append(f"{day},{price},{sold:.0f}")
    page = visit("file")
    upload(page, "\n".join(lines))
    fill(page, {"Name of the set": "daily", "Stock to sell": 900, "Season's length": 7})
    press(page, "Save")
    expect(page.locator("#saved")).to_contain_text("Saved as")
    # The season starts on Wednesday 1 April, so its fourth day is the Saturday.
    pattern = accepted(client.get("/parameter-sets/daily"))["parameters"]["seasonality"]
    assert (len(pattern), np.argmax(pattern)) == (7, 3)


def test_an_option_appears_when_the_service_asks_and_goes_with_the_file(visit):
    lines = [f"0{d}/01/2017,{10 + d % 3},9,{90 - 20 * (d % 3) + d}" for d in range(1, 10)]
    page = visit("file")
    upload(page, "\n".join(["date,price,sale price,sold", *lines]))
    expect_fault(page, "Column of prices", "'price' or 'sale price'")
    expect_fault(page, "Order of dates", "more than one way")
    expect(field(page, "Decimal mark")).to_be_hidden()
    fill(page, {"Column of prices": "price"})
    field(page, "Order of dates").select_option("dmy")
    expect(page.locator("#reading")).to_contain_text("from 2017-01-01 to 2017-01-09")
    expect(page.locator("#fit .warning")).to_contain_text("Fewer than 12 rows")
    fill(page, {"Periods to clear it in": 999})
    expect_fault(page, "Periods to clear it in", "400")

    upload(page, "date,price,sold\n2024-01-01,<b>x</b>,3\n2024-01-02,2,3")
    settle(page)
    expect(page.locator("#file-error")).to_contain_text("'<b>x</b>' is not a number")
    for gone in (field(page, "Order of dates"), page.locator("#fit")):
        expect(gone).to_be_hidden()
