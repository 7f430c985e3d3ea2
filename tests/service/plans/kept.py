"""One stored plan on a real server."""

import time
from itertools import count

from tests.service.answers import accepted
from tests.service.plans.files import RULES, rows_of
from tests.service.products.shop import created, pages

TERMS = {"rules": RULES, "ends_at": "2027-02-28", "timezone": "Europe/Oslo", "currency": "EUR"}
_numbers = count()


def finished(client, url, run):
    deadline = time.monotonic() + 120
    while run["status"] == "running" and time.monotonic() < deadline:
        time.sleep(0.05)
        run = accepted(client.get(f"{url}/runs/{run['id']}"))
    return run


class Plan:
    def __init__(self, client, sales=None, name=None, **changes):
        self.client, self.url = client, f"/plans/{name or f'plan-{next(_numbers)}'}"
        created(self.put(**changes))
        if sales:
            created(self.upload(sales))

    def put(self, **changes):
        return self.client.put(self.url, json=TERMS | changes)

    def get(self, path="", **query):
        return accepted(self.client.get(self.url + path, params=query))

    def upload(self, content, kind="sales", **query):
        return self.client.post(f"{self.url}/{kind}", content=content, params=query)

    def run(self):
        response = self.client.post(f"{self.url}/runs")
        assert response.status_code == 202, response.text
        run = finished(self.client, self.url, response.json())
        assert run["status"] == "done", run
        self.latest = f"/runs/{run['id']}"
        return run

    def items(self, **query):
        return pages(self.client, f"{self.url}{self.latest}/items", **query)

    def approve(self, *items, **more):
        return self.client.post(f"{self.url}{self.latest}/approvals", json={"items": items} | more)

    def export(self, **query):
        response = self.client.get(f"{self.url}{self.latest}/export", params=query)
        assert response.status_code == 200, response.text
        return rows_of(response.content)


def at_prices(rows, prices, but=()):
    """As if the styles had been put at these prices, in all stores but some."""
    return [
        row if row["Store"] in but else row | {"Price": prices.get(row["Style"], row["Price"])}
        for row in rows
    ]
