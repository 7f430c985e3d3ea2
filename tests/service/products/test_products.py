from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.answers import OVERSIZE, PAPER, accepted
from tests.service.products.shop import Product, created, day, pages, pointer, terms


def test_a_product_is_stored_once_however_often_it_is_sent(client):
    with ThreadPoolExecutor(8) as pool:
        sent = list(pool.map(lambda _: client.put("/products/twice", json=terms()), range(8)))
    assert sorted(response.status_code for response in sent) == [200] * 7 + [201]
    stored = client.get("/products/twice")
    assert all(response.json() == stored.json() for response in sent)
    assert stored.headers["etag"] == f'W/"{stored.json()["revision"]}"'


def test_of_updates_to_one_revision_only_the_first_is_kept(client):
    coat = Product(client).counts((0, 5))
    read = {"If-Match": client.get(coat.url).headers["etag"]}

    def move(number):
        return client.put(coat.url, json=terms(starts_at=day(number)), headers=read)

    with ThreadPoolExecutor(6) as pool:
        sent = sorted(pool.map(move, range(1, 7)), key=lambda response: response.status_code)
    assert [response.status_code for response in sent] == [200] + [412] * 5
    assert coat.get() == sent[0].json()
    assert client.delete(coat.url, headers=read).status_code == 412
    assert client.put(coat.url, json=terms(), headers={"If-None-Match": "*"}).status_code == 412
    assert client.put("/products/never", json=terms(), headers=read).status_code == 412
    assert client.get("/products/never").status_code == 404


@pytest.mark.parametrize(
    ("change", "status", "field"),
    [
        ({"timezone": "Oslo"}, 422, "/timezone"),
        ({"timezone": "localtime"}, 422, "/timezone"),
        ({"currency": "EUX"}, 422, "/currency"),
        ({"currency": "USD"}, 409, "/currency"),
        ({"ends_at": "2026-10-04"}, 422, "/ends_at"),
        ({"ends_at": "2046-10-04"}, 422, "/ends_at"),
        ({"parameter_set": "unheard-of"}, 404, "/parameter_set"),
        ({"parameter_set": "paper", "parameters": PAPER}, 422, "/parameters"),
        ({"parameters": {"demand": PAPER["demand"], "horizon": 1e9}}, 422, "/time_unit"),
        ({"policy": "asymptotic"}, 422, "/policy"),
        ({"parameters": OVERSIZE}, 422, "/"),
    ],
)
def test_terms_that_cannot_be_priced_change_nothing(client, change, status, field):
    coat = Product(client).counts((0, 5))
    before = coat.get()
    assert pointer(client.put(coat.url, json=terms(**change)), status).startswith(field)
    assert coat.get() == before


def test_ids_are_any_text_and_are_listed_in_one_order(client):
    ids = [
        f"text {id}" for id in ("<b>x</b>", "Ærfugl", "zebra", "50%_off", "'; --", "靴?#", "%2F ")
    ]
    assert [Product(client, id).get()["id"] for id in ids] == ids
    assert [p["id"] for p in pages(client, "/products", search="TEXT ", limit=2)] == sorted(ids)
    for search, id in (("æRF", ids[1]), ("%_", ids[3]), ("%2f", ids[6]), ("</b", ids[0])):
        assert [p["id"] for p in pages(client, "/products", search=search)] == [id]
    assert Product(client, f"{ids[2]}/observations").counts((0, 5)).decide(day(0))["price"] == 40


@pytest.mark.parametrize(
    "url",
    [
        "/a%00b",
        "/%FF",
        "/" + "x" * 201,
        "?search=%00",
        "?cursor=%C3%A6",
        "?sort=id",
        "/twice?limit=1",
        "/twice/decisions?cursor=x",
        "/twice/decisions/%00",
    ],
)
def test_a_bad_url_is_refused(client, url):
    assert pointer(client.get(f"/products{url}"))


def test_a_wrong_method_is_told_all_the_right_ones(client):
    assert client.post("/products/coat", json=terms()).headers["allow"] == "DELETE, GET, PUT"


def test_products_that_need_attention_come_first(client):
    settled, doubtful, due = (Product(client, f"attention {n}") for n in range(3))
    settled.counts((0, 500), (7, 455, 40)).decide(day(7))
    doubtful.counts((0, 400), (7, 455, 40)).decide(day(7))
    decision = due.counts((0, 900), (7, 857, 40)).decide(day(7))

    def listed():
        found = pages(client, "/products", search="attention", order="attention", limit=1)
        return [(product["id"], product["needs_change"]) for product in found]

    assert listed() == [(due.id, True), (doubtful.id, False), (settled.id, False)]
    assert due.get()["latest_decision"] == decision
    due.counts((8, 850, decision["price"]))
    assert listed() == [(doubtful.id, False), (settled.id, False), (due.id, False)]


def test_an_id_used_again_starts_afresh_and_keeps_its_record(client):
    coat = Product(client).counts((0, 1000))
    decision = coat.decide(day(0))
    assert [client.delete(coat.url).status_code for _ in range(2)] == [204, 404]
    assert coat.post("/observations", at=day(1), stock=1).status_code == 404
    assert pages(client, "/products", search=coat.id) == []
    created(client.put(coat.url, json=terms(currency="SEK")))
    assert coat.counts((0, 70)).get()["latest_decision"] is None
    assert coat.get("/decisions")["items"] == [decision]
    assert [c["stock"] for c in coat.get("/observations", withdrawn=True)["items"]] == [1000, 70]


def test_products_are_stored_in_bulk_and_listed_by_what_needs_a_change(client):
    items = [terms(id=f"bulk-{n}") for n in (2, 1)] + [terms(id="bulk-3", currency="ZZZ"), {}]
    items.append(terms(id="bulk-4", parameter_set="nothing"))
    results = accepted(client.post("/products", json={"items": items}))["items"]
    assert [one.get("id") for one in results] == ["bulk-2", "bulk-1", None, None, None]
    assert [one["error"]["status"] for one in results[2:]] == [422, 422, 404]
    assert accepted(client.get("/products/bulk-1")) == results[1]
    count = {"product": "bulk-1", "at": day(0), "stock": 1900, "price": 40}
    accepted(client.post("/observations", json={"items": [count]}))
    accepted(client.post("/products/bulk-1/decisions", json={"at": day(0)}))
    for flag, expected in {True: ["bulk-1"], False: ["bulk-2"]}.items():
        listed = pages(client, "/products", search="bulk-", needs_change=flag)
        assert [one["id"] for one in listed] == expected
