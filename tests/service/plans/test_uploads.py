"""Storing a plan, and the rows that are uploaded to it."""

import json

import pytest

from tests.service.answers import accepted
from tests.service.plans.files import RULES, SHOP, csv_of, prices, product_list, rows_of
from tests.service.plans.kept import Plan, at_prices, finished
from tests.service.plans.test_plan import json_rows
from tests.service.products.shop import created, pages, pointer

FOUR, FIVE = SHOP.this_season(range(4)), SHOP.this_season(range(5))
FIFTH = rows_of(SHOP.this_season(range(4, 5)))
QUERY = {"rules": json.dumps(RULES), "ends_at": "2027-02-28"}


def same_list(plan, expected):
    plan.run()
    assert [{k: item[k] for k in expected["items"][0]} for item in plan.items()] == expected[
        "items"
    ]


@pytest.fixture(scope="module")
def expected(client):
    return accepted(client.post("/plan", params=QUERY, content=FIVE))


def test_a_plan_is_stored_changed_and_deleted(client):
    plan = Plan(client, FOUR, name="autumn 26")
    shown = plan.get()
    assert (shown["sales_until"], shown["uploaded"]) == ("2026-11-30T00:00:00+01:00", ["sales"])
    assert shown in pages(client, "/plans", limit=2)
    assert accepted(plan.put()) == shown
    assert accepted(plan.put(budget=9))["revision"] != shown["revision"]
    assert pointer(plan.put(currency="USD"), 409) == "/currency"
    assert pointer(plan.put(timezone="Mars")) == "/timezone"
    plan.run()
    accepted(plan.approve(approve_rest=True))
    assert client.delete(plan.url, headers={"If-Match": shown["revision"]}).status_code == 412
    assert client.delete(plan.url).status_code == 204
    assert Plan(client, name="autumn 26").get("/runs")["items"] == []
    assert client.post(f"{plan.url}/runs").status_code == 409


def test_week_by_week_is_the_whole_season_and_twice_is_once(client, expected):
    plan = Plan(client)
    for week in range(5):
        assert created(plan.upload(SHOP.this_season(range(week, week + 1))))["rows_added"] == 90
    same_list(plan, expected)
    run = plan.get(plan.latest)
    again = accepted(plan.upload(FIVE))
    assert (again["id"], again["rows_added"], again["rows_restated"]) == (None, 0, 0)
    assert plan.run() == run


def test_restated_figures_replace_the_old_which_stay_in_the_record(client, expected):
    wrong = rows_of(FIVE)
    wrong[100]["Sold"] = 77
    plan = Plan(client, csv_of(wrong))
    assert created(plan.upload(FIVE))["rows_restated"] == 1
    same_list(plan, expected)
    first = plan.get("/uploads")["items"][0]
    assert client.get(f"{plan.url}/uploads/{first['id']}").content == csv_of(wrong)


def test_options_are_remembered(client, expected):
    def renamed(content):
        return content.replace(b"Sold", b"A", 1).replace(b"Style", b"B", 1)

    plan = Plan(client)
    created(plan.upload(renamed(FOUR), sold="A", series="B"))
    created(plan.upload(renamed(csv_of(FIFTH))))
    same_list(plan, expected)


def test_a_date_that_reads_both_ways_follows_the_earlier_files(client):
    def dated(rows):
        return csv_of([row | {"Week": "/".join(row["Week"].split("-")[::-1])} for row in rows])

    plan = Plan(client, dated(rows_of(FIVE)))
    created(plan.upload(dated(rows_of(SHOP.this_season(range(5, 6))))))
    assert plan.get()["sales_until"].startswith("2026-12-14")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (rows_of(SHOP.this_season(range(5, 6))), "1 week would be missing"),
        ([row for row in FIFTH if row["Store"] != "Harbour"], "no rows for 'Harbour'"),
        ([row | {"Store": row["Store"].replace("Old", "New")} for row in FIFTH], "in place of"),
        ([row | {"Sold": 10 * int(row["Sold"])} for row in FIFTH], "its latest sales are"),
        ([row | {"Stock": 10 * int(row["Stock"])} for row in FIFTH], "its stock is mostly"),
        ([row | {"Price": 100 * float(row["Price"])} for row in FIFTH], "its prices are mostly"),
    ],
)
def test_an_upload_that_looks_wrong_is_questioned(client, rows, words):
    plan = Plan(client, FOUR)
    before = plan.get()
    response = plan.upload(csv_of(rows))
    assert pointer(response, 409) == "/confirmed"
    assert words in response.json()["detail"]
    assert plan.get() == before
    created(plan.upload(csv_of(rows), confirmed=True))


@pytest.mark.parametrize(("old", "new"), [(b"Harbour", b"Quay"), (b"Wool coat", b"Warm coat")])
def test_a_season_under_new_names_replaces_the_old(client, expected, old, new):
    plan = Plan(client, FOUR.replace(old, new))
    assert "would be dropped" in plan.upload(FIVE).json()["detail"]
    created(plan.upload(FIVE, confirmed=True))
    plan.run()
    assert {(item["series"], item["stock"], item["price"]) for item in plan.items()} == {
        (item["series"], item["stock"], item["price"]) for item in expected["items"]
    }


def test_order_lines_may_all_be_renamed(client):
    plan = Plan(client)
    created(plan.upload(daily(range(2, 16)), rows="lines"))
    renamed = daily(range(2, 16)).replace(b"hat", b"cap")
    assert created(plan.upload(renamed, confirmed=True))["rows_added"] == 14


def daily(days):
    rows = [{"Date": f"2026-11-{day:02}", "SKU": "hat", "Price": 20, "Sold": 4} for day in days]
    return csv_of(rows)


@pytest.mark.parametrize("days", [range(16, 21), range(14, 16), range(19, 26)])
def test_some_days_do_not_pass_for_a_week(client, days):
    plan = Plan(client, daily(range(2, 16)), time_unit="week")
    assert "lacks some days of a week" in plan.upload(daily(days)).json()["detail"]
    created(plan.upload(daily(range(16, 22))))


def test_a_late_order_line_does_not_erase_the_days_after_it(client):
    plan = Plan(client)
    created(plan.upload(daily(range(2, 16)), rows="lines"))
    response = plan.upload(daily([11, *range(16, 23)]))
    assert "restates sales of 16 units as 0" in response.json()["detail"]


def test_a_faulty_upload_stores_nothing(client):
    plan = Plan(client, FOUR)
    assert plan.upload(csv_of([*FIFTH[:-1], FIFTH[-1] | {"Sold": "many"}])).status_code == 422
    shifted = [row | {"Week": "2026-12-03"} for row in FIFTH]
    assert pointer(plan.upload(csv_of(shifted)), 409) == "/date"
    assert len(plan.get("/uploads")["items"]) == 1


def test_a_past_and_rows_as_json(client):
    files = {"history": FIVE, "past": SHOP.last_year()}
    whole = accepted(client.post("/plan", params=QUERY, files=files))
    plan = Plan(client)
    created(plan.upload(SHOP.last_year(), past=True))
    body = {"history": json_rows(FIVE), "time_unit": "week"}
    assert "starts_at" in client.post(f"{plan.url}/sales", json=body).text
    accepted(plan.put(starts_at="2026-11-02"))
    created(client.post(f"{plan.url}/sales", json=body))
    plan.run()
    assert prices({"items": plan.items()}) == prices(whole)


def test_till_lines_run_a_product_lists_stock_down(client, expected):
    def lines(rows):
        return csv_of(
            [row for row in rows if row["Sold"] != "0"], "Week", "SKU", "Store", "Price", "Sold"
        )

    plan = Plan(client, lines(rows_of(FOUR)))
    listed = csv_of(product_list(rows_of(FOUR)), "SKU", "Store", "Style", "Category", "Stock")
    assert created(plan.upload(listed, "products"))["rows_added"] == 90
    plan.run()
    created(plan.upload(lines(FIFTH)))
    assert accepted(plan.upload(listed, "products"))["id"] is None
    plan.run()
    found = {item["series"]: (item["stock"], item["price"]) for item in plan.items()}
    assert found == {item["series"]: (item["stock"], item["price"]) for item in expected["items"]}
    body = {"products": [{"sku": "2000-M", "style": "alone", "stock": 9, "cost": 30}]}
    created(client.post(f"{plan.url}/products", json=body))
    assert len(plan.run()["refused"]) == 44


def listing(plan):
    plan.run()
    return {item["series"]: item for item in plan.items()}


def codes(answer):
    return [one["code"] for one in answer["warnings"]]


def test_a_price_that_is_corrected_leaves_no_list_price_behind(client, expected):
    rows, style = rows_of(FIVE), expected["items"][0]["series"]
    third = rows_of(SHOP.this_season(range(2, 3)))
    slipped = {"Price": f"{1.5 * expected['items'][0]['list_price']:.2f}"}
    plan = Plan(
        client, csv_of([r | slipped if r in third and r["Style"] == style else r for r in rows])
    )
    assert created(plan.upload(csv_of(third)))["rows_restated"] == 10
    same_list(plan, expected)


@pytest.mark.parametrize(
    "extra",
    [
        [row | {"Store": "Test", "Sold": 0} for row in rows_of(FIVE) if row["Store"] == "Harbour"],
        [row | {"Week": "2026-12-07"} for row in FIFTH],
    ],
    ids=["a store", "a week"],
)
def test_rows_that_were_wrong_can_be_replaced(client, expected, extra):
    plan = Plan(client, csv_of(rows_of(FIVE) + extra))
    plan.run()
    assert codes(accepted(plan.upload(FIVE))) == ["rows_kept"]
    assert "lacks its first 4 weeks" in plan.upload(csv_of(FIFTH), replace=True).json()["detail"]
    assert codes(created(plan.upload(FIVE, replace=True))) == []
    same_list(plan, expected)
    assert plan.get("/results")["since"] == plan.get()["sales_until"]


def test_weekly_files_show_together_that_their_stock_is_the_opening_one(client, expected):
    plan, told = Plan(client), []
    for week in range(5):
        rows = rows_of(SHOP.this_season(range(week, week + 1)))
        opening = [row | {"Stock": int(row["Stock"]) + int(row["Sold"])} for row in rows]
        told += codes(created(plan.upload(csv_of(opening))))
    assert told == ["opening_stock"]
    same_list(plan, expected)


def test_a_list_may_come_before_its_weeks_sales(client, expected):
    def sales(rows):
        return csv_of(rows, *(name for name in rows[0] if name != "Stock"))

    def stock(rows):
        return csv_of(product_list(rows), "SKU", "Store", "Stock")

    plan = Plan(client, sales(rows_of(FOUR)))
    assert codes(created(plan.upload(stock(rows_of(FOUR)), "products"))) == []
    plan.run()
    assert codes(created(plan.upload(stock(FIFTH), "products"))) == ["list_before_sales"]
    plan.run()
    created(plan.upload(sales(FIFTH)))
    found = {name: item["stock"] for name, item in listing(plan).items()}
    assert found == {item["series"]: item["stock"] for item in expected["items"]}


@pytest.mark.parametrize("column", ["Current price", "List price"])
def test_rows_without_vat_are_scaled_up_every_week(client, column):
    def net(rows):
        return csv_of([row | {"Price": f"{float(row['Price']) / 1.19:.2f}"} for row in rows])

    listed = {row["Style"]: {"Style": row["Style"], column: row["Price"]} for row in FIFTH}
    plan, twin = Plan(client, net(rows_of(FOUR))), Plan(client, FOUR)
    created(plan.upload(csv_of(list(listed.values())), "products"))
    advised = prices({"items": listing(twin).values()})
    assert prices({"items": listing(plan).values()}) == advised
    assert accepted(plan.approve(approve_rest=True))["items"]
    accepted(twin.approve(approve_rest=True))
    assert created(plan.upload(net(at_prices(FIFTH, advised))))["not_arrived"] == []
    created(twin.upload(csv_of(at_prices(FIFTH, advised))))
    found, wanted = listing(plan), listing(twin)
    for field in ("list_price", "current_price", "price"):
        assert [found[name][field] for name in wanted] == [one[field] for one in wanted.values()]
    # The net prices were rounded to the cent.
    assert plan.get("/results")["so_far"] == pytest.approx(twin.get("/results")["so_far"], 3e-3)


def test_a_higher_price_that_was_chosen_is_not_taken_for_vat(client, expected):
    plan, first = Plan(client, FIVE), expected["items"][0]
    plan.run()
    higher = round(1.12 * first["list_price"], 2)
    accepted(plan.approve({"series": first["series"], "action": "override", "price": higher}))
    plan.export()
    accepted(plan.put(ends_at="2027-02-27"))
    assert "prices_lack_vat" not in codes(listing(plan)[first["series"]])


def test_a_dearer_sku_does_not_set_its_styles_list_price(client, expected):
    first = expected["items"][0]
    dearer = {"SKU": "XXL", "Style": first["series"], "List price": 999}
    listed = csv_of([*product_list(FIFTH, by_store=False), dearer], *dearer)
    plan = Plan(client, FIVE)
    created(plan.upload(listed, "products"))
    item = listing(plan)[f"{first['series']} at {first['list_price']}"]
    assert (item["list_price"], item["price"]) == (first["list_price"], first["price"])

    by_style = csv_of(rows_of(FIVE), *(name for name in FIFTH[0] if name != "SKU"))
    answer = accepted(
        client.post("/plan", params=QUERY, files={"history": by_style, "products": listed})
    )
    assert [(one["id"], one["code"]) for one in answer["refused"]] == [
        (first["series"], "list_prices_differ")
    ]
    assert first["series"] not in prices(answer)


def test_times_in_utc_fall_on_the_plans_days(client):
    times = [
        f"2026-11-{day:02}T{hour}:{day + hour}:00Z" for day in range(2, 16) for hour in (13, 20)
    ]
    lines = csv_of([{"Date": time, "SKU": "hat", "Price": 20, "Qty": 1} for time in times])
    plan = Plan(client, timezone="Asia/Tokyo")
    assert created(plan.upload(lines))["file"]["last_date"].startswith("2026-11-16")


def test_a_past_by_the_day_can_be_sent_again_for_sales_by_the_week(client):
    plan = Plan(client)
    created(plan.upload(daily(range(2, 30)), past=True))
    created(plan.upload(FIVE))
    run = finished(client, plan.url, client.post(f"{plan.url}/runs").json())
    assert "upload it again" in run["error"]
    assert created(plan.upload(daily(range(2, 30)), past=True))["rows_added"] == 4
    plan.run()


def test_a_remembered_code_page_does_not_garble_utf8(client):
    def polish(content):
        return content.decode().replace("Wool coat", "Płaszcz")

    plan = Plan(client)
    created(plan.upload(polish(FOUR).encode("cp1250"), encoding="cp1250"))
    created(plan.upload(polish(csv_of(FIFTH)).encode()))
    assert len(listing(plan)) == 9


def test_a_product_list_takes_the_options_that_it_asks_for(client):
    listed = b"SKU;Cost\n2000-M;1.299\n"
    plan = Plan(client, FIVE)
    assert pointer(plan.upload(listed, "products")) == "/decimal"
    created(plan.upload(listed, "products", decimal="point"))
    files = {"history": FIVE, "products": listed}
    accepted(client.post("/plan", params=QUERY | {"decimal": "point"}, files=files))
