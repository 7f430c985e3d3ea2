"""A real browser. Every test fails on a script's error, or a request to another origin."""

import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.page.screen import TODAY

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
]
# Chromium logs each refusal, though the page deals with it.
REFUSAL = re.compile(r"Failed to load resource: .* status of (401|403|409|412|422|503)")


@pytest.fixture(scope="package")
def browser():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    path = next(filter(None, found), None)
    assert path, "These tests need Chromium or Chrome on the PATH."
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser, server):
    """Opens a view in a new tab."""
    context = browser.new_context(locale="en-GB", timezone_id="America/Los_Angeles")
    context.clock.set_fixed_time(f"{TODAY}T20:00:00-08:00")
    origins, requests, errors = set(), [], []
    context.on("request", lambda request: requests.append(request.url))
    context.on("weberror", lambda error: errors.append(str(error.error)))
    context.on("console", lambda line: line.type == "error" and errors.append(line.text))

    def open_view(view="try", width=1280, url=server.url):
        origins.add(f"{url}/")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(f"{url}/#{view}")
        return page

    yield open_view
    context.close()
    assert [error for error in errors if not REFUSAL.match(error)] == []
    assert [url for url in requests if not url.startswith(tuple(origins))] == []
