"""One product on a real server."""

from datetime import datetime, timedelta
from itertools import count
from urllib.parse import quote

from tests.service.answers import accepted

# A Monday. Oslo's clocks go back on the third Sunday after it.
START = datetime(2026, 10, 5)
TERMS = {
    "starts_at": "2026-10-05",
    "time_unit": "week",
    "timezone": "Europe/Oslo",
    "currency": "EUR",
}
_numbers = count()


def day(number, hour=0):
    """On the local clock, with no offset."""
    return (START + timedelta(days=number, hours=hour)).isoformat()


def created(response):
    assert response.status_code == 201, response.text
    return response.json()


def terms(**changes):
    """For the set `clearance`, unless the changes have a set."""
    named = {} if "parameters" in changes else {"parameter_set": "clearance"}
    return TERMS | named | changes


class Product:
    def __init__(self, client, id=None, **changes):
        self.client, self.id = client, id or f"product-{next(_numbers)}"
        self.url = f"/products/{quote(self.id, safe='')}"
        self.stored = created(client.put(self.url, json=terms(**changes)))

    def get(self, path="", **query):
        return accepted(self.client.get(self.url + path, params=query))

    def post(self, path, headers=None, **body):
        return self.client.post(self.url + path, json=body, headers=headers)

    def count(self, at, stock, price=None, **moved):
        return created(self.post("/observations", at=at, stock=stock, price=price, **moved))

    def counts(self, *rows):
        """Each is a day's number, the stock, and perhaps the price."""
        items = [
            {"product": self.id, "at": day(number), "stock": stock, "price": (*price, None)[0]}
            for number, stock, *price in rows
        ]
        results = accepted(self.client.post("/observations", json={"items": items}))["items"]
        assert [result for result in results if "error" in result] == []
        return self

    def decide(self, at):
        return accepted(self.post("/decisions", at=at))


def pages(client, url, **query):
    items, cursor = [], ""
    while cursor is not None:
        page = accepted(client.get(url, params=query | {"cursor": cursor}))
        items, cursor = items + page["items"], page["next"]
    return items


def pointer(response, status=422):
    assert response.status_code == status, response.text
    return response.json()["errors"][0]["pointer"]
