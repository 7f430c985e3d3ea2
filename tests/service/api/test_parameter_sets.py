import pytest

from tests.service.answers import PAPER, accepted, refusal


def test_pages_list_every_set_once_in_order(client):
    whole = accepted(client.get("/parameter-sets"))
    assert whole["next"] is None
    paged, cursor = [], ""
    for _ in whole["items"]:
        page = accepted(client.get("/parameter-sets", params={"limit": 1, "cursor": cursor}))
        paged, cursor = paged + page["items"], page["next"]
    assert (paged, cursor) == (whole["items"], None)
    names = [item["name"] for item in paged]
    assert names == sorted({"coat", "paper", *names})


def test_a_set_comes_with_how_it_was_solved(client):
    answer = accepted(client.get("/parameter-sets/paper"))
    assert PAPER.items() <= answer["parameters"].items()
    assert answer["diagnostics"]["method"] == "hjb"
    assert 0 < answer["diagnostics"]["bytes"] <= 1e6


def test_the_grid_has_a_row_for_each_time(client):
    query = {"policy": "deterministic", "times": 2, "stocks": 3, "max_stock": 0.6, "g": 2}
    grid = accepted(client.get("/parameter-sets/paper/grid", params=query))
    assert (grid["t"], grid["s"]) == ([0, 0.5], pytest.approx([0.2, 0.4, 0.6]))
    assert grid["price"] == [pytest.approx([1.4, 1.3, 1.2]), pytest.approx([1.3, 1.1, 0.9])]


@pytest.mark.parametrize("url", ["/parameter-sets/hat", "/parameter-sets/hat/grid"])
def test_an_unknown_set_is_not_found(client, url):
    assert refusal(client.get(url), 404)["errors"][0]["pointer"] == "/name"


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("?limit=1001", "limit"),
        ("?limit=1&limit=2", "limit"),
        ("?page=2", "page"),
        ("/paper?policy=deterministic", "policy"),
        ("/paper/grid?times=201", "times"),
        ("/paper/grid?stocks=201", "stocks"),
        ("/paper/grid?g=nan", "g"),
        ("/paper/grid?max_stock=-1", "max_stock"),
        ("/clearance/grid?current_price=0", "current_price"),
        ("/paper/grid?g=1&g=2", "g"),
    ],
)
def test_a_bad_query_is_pointed_at(client, url, name):
    [fault] = refusal(client.get(f"/parameter-sets{url}"))["errors"]
    assert fault["pointer"] == f"/{name}"
