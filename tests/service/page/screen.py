"""Reading the page as a person would: by labels and roles."""

import re

from playwright.sync_api import expect

from tests.service.running import ROOT

# A Monday. The example's season began four weeks before.
TODAY = "2026-11-02"
SALES = ROOT / "examples/sales.csv"
# The example, as the API would have it.
COATS = {
    "demand": {
        "kind": "exponential",
        "reference_price": 40,
        "reference_demand": 45,
        "elasticity": 2.5,
    },
    "horizon": 12,
    "initial_stock": 1000,
    "volatility": 0.1,
    "sales_noise": 0.2,
    "initial_uncertainty": 0.3,
    "review_every": 1,
    "rules": {"ladder": [40, 36, 32, 28, 24, 20, 16, 12], "markdown_only": True},
}
NOW = {"t": 4, "s": 780, "g": 0.8, "current_price": 36}


def field(page, label):
    # Two tabs may have a field of one name.
    shown = page.locator(":is(input, select):not([role=tabpanel][hidden] *)")
    return page.get_by_label(label, exact=True).and_(shown)


def fill(page, values):
    for label, value in values.items():
        field(page, label).fill(str(value))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def settle(page):
    expect(page.locator("[aria-busy=true]")).to_have_count(0)


def expect_fault(page, label, words):
    expect(field(page, label)).to_have_attribute("aria-invalid", "true")
    expect(field(page, label)).to_be_visible()
    expect(field(page, label)).to_have_accessible_description(re.compile(words))


def rows(page, name):
    """The text of each cell in a table's body, without its small print."""
    settle(page)
    found = page.get_by_role("table", name=name, exact=True).locator("tbody tr")
    expect(found.first).to_be_visible()
    read = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.split('\\n')[0]))"
    return found.evaluate_all(read)


def numbers_of(page, title):
    """A chart's table."""
    figure = page.locator("figure", has=page.locator("figcaption").get_by_text(title, exact=True))
    figure.get_by_text("Show the numbers").click()
    return rows(page, title)


def upload(page, content):
    file = {"name": "sales.csv", "mimeType": "text/csv", "buffer": content.encode()}
    page.get_by_label("Drop a sales export").set_input_files(file)
