"""`sellthrough plan` and `POST /plan`."""

import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from tests.service.answers import accepted
from tests.service.plans.files import (
    OPTIONS,
    RULES,
    SHOP,
    csv_of,
    prices,
    product_list,
    rows_of,
    shopify,
)
from tests.service.products.shop import pointer

SEASON = SHOP.this_season(range(5))
ROWS = rows_of(SEASON)
QUERY = {"rules": json.dumps(RULES), "ends_at": "2027-02-28"}
TILL = csv_of([row for row in ROWS if row["Sold"] != "0"], "Week", "SKU", "Store", "Price", "Sold")


@pytest.fixture
def plan(shell):
    def run(sales=SEASON, more="", **others):
        for name, content in {"sales": sales, **others}.items():
            Path(f"{name}.csv").write_bytes(content)
        files = " ".join(f"--{name} {name}.csv" for name in others)
        return shell.json(f"plan sales.csv {files} {OPTIONS} {more}")

    return run


def json_rows(content):
    rows = rows_of(content)
    weeks = sorted({row["Week"] for row in rows})
    return [
        {
            "series": row["Style"],
            "member": f"{row['Size']}-{row['Store']}",
            "t": weeks.index(row["Week"]),
        }
        | {name.lower(): float(row[name]) for name in ("Price", "Cost", "Sold", "Stock")}
        | {"category": row["Category"]}
        for row in rows
    ]


def test_the_command_files_and_rows_give_one_list(plan, client):
    expected = plan(past=SHOP.last_year())
    assert 0 < expected["totals"]["changes"] < 9
    assert {len(item["path"]) for item in expected["items"]} == {11}
    files = {"history": SEASON, "past": SHOP.last_year()}
    assert accepted(client.post("/plan", params=QUERY, files=files)) == expected
    body = {name: json_rows(content) for name, content in files.items()}
    body |= {"horizon": 12, "rules": RULES, "time_unit": "week"}
    assert prices(accepted(client.post("/plan", json=body))) == prices(expected)
    assert accepted(client.post("/plan", params=QUERY, content=SEASON)) == plan()


def test_a_product_list_gives_a_till_export_its_styles_and_stock(plan):
    expected = plan()
    columns = "SKU", "Store", "Style", "Category", "List price", "Cost", "Stock"
    joined = plan(TILL, products=csv_of(product_list(ROWS), *columns))
    assert prices(joined) == prices(expected)
    assert joined["totals"]["value"] == pytest.approx(expected["totals"]["value"], rel=0.005)
    assert {item["category"] for item in joined["items"]} == {"Coats", "Knitwear", "Trousers"}


def test_a_shops_own_product_export_will_do(plan):
    expected = {item["series"]: (item["stock"], item["category"]) for item in plan()["items"]}
    items = plan(TILL, products=csv_of(shopify(ROWS)))["items"]
    assert {item["series"]: (item["stock"], item["category"]) for item in items} == expected
    woo = [
        {"Type": "variable", "SKU": name, "Categories": one[1]} for name, one in expected.items()
    ]
    for row in product_list(ROWS, by_store=False):
        woo.append(
            row | {"Type": "variation", "Parent": row["Style"], "Regular price": row["Price"]}
        )
    columns = "Type", "SKU", "Parent", "Regular price", "Sale price", "Stock", "Categories"
    items = plan(TILL, products=csv_of(woo, *columns))["items"]
    assert {item["series"]: (item["stock"], item["category"]) for item in items} == expected


def test_a_list_by_style_with_ends_prices_and_a_new_style(plan):
    listed = "Style,Current price,RRP,End date,On hand\nWool coat 2000,100,,2026-12-20,9\n"
    listed += "Cord jumper 2001,,,2026-12-01,9\n=New+1,30,30,,80\n"
    answer = plan(products=listed.encode())
    items = {item["series"]: item for item in answer["items"]}
    coat = items["Wool coat 2000"]
    assert (coat["current_price"], len(coat["path"])) == (100, 1)
    assert coat["stock"] > 9
    assert [one["code"] for one in answer["refused"]] == ["ended"]
    assert (items["=New+1"]["price"], items["=New+1"]["stock"]) == (30, 80)
    assert "not_in_product_list" in [one["code"] for one in answer["warnings"]]


def test_a_lone_price_in_the_list_is_not_taken_for_todays(plan):
    cut = [
        row | {"Price": "30.00"} if row["Week"] > "2026-11-20" else row | {"Price": "50.00"}
        for row in ROWS
    ]
    listed = csv_of([row | {"Price": 50} for row in product_list(ROWS, False)], "SKU", "Price")
    assert {item["current_price"] for item in plan(csv_of(cut), products=listed)["items"]} == {30}


def test_skus_at_different_list_prices_are_priced_apart(plan):
    listed = [
        row | {"List price": 199} if row["SKU"] == "2000-XL" else row
        for row in product_list(ROWS, by_store=False)
    ]
    answer = plan(TILL, products=csv_of(listed, "SKU", "Style", "List price", "Stock"))
    assert {"Wool coat 2000 at 199"} < {name for name in prices(answer) if "2000" in name}


def test_the_list_in_each_format_and_text_stays_text(shell):
    Path("sales.csv").write_bytes(SEASON.replace(b"Wool coat 2000", b"=1+1"))
    table = shell(f"plan sales.csv {OPTIONS}").stdout
    assert "of 9 prices change" in table.splitlines()[0]
    for suffix in ("json", "csv", "xlsx"):
        shell(f"plan sales.csv {OPTIONS} --output list.{suffix}")
    expected = prices(json.loads(Path("list.json").read_text()))
    rows = rows_of(Path("list.csv").read_bytes())
    assert {row["series"].replace("'=", "="): float(row["price"]) for row in rows} == expected
    assert "'=1+1" in [row["series"] for row in rows]
    sheet = CalamineWorkbook.from_path("list.xlsx").get_sheet_by_index(0).to_python()
    assert sheet[0][0] == table.splitlines()[0]
    assert {row[0]: row[4] for row in sheet[-9:]} == expected


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--ends 2027-02-28", "--percent-off: say which prices"),
        ("--percent-off 0,20", "--ends: say when selling stops"),
        ("--percent-off 0,20 --ends 2026-12-01", "--ends: must be after"),
        (f"{OPTIONS} --horizon 3", "--ends: gives the horizon too"),
        (f"{OPTIONS} --stock none", "has no stock"),
        (f"{OPTIONS} --output list.txt", "--output: must end in"),
        (f"{OPTIONS} --past counts.csv", "--past: "),
        (f"{OPTIONS} --products counts.csv", "--products: a product list needs a column SKU"),
        (f"{OPTIONS} --products other.csv", "--products: has 'Z-1', and none of the sales' SKUs"),
    ],
)
def test_the_command_says_what_is_missing(shell, line, words):
    Path("sales.csv").write_bytes(SEASON)
    Path("other.csv").write_text("SKU,Stock\nZ-1,4\n")
    assert words in shell.refusal(f"plan sales.csv {line}")


def test_the_route_names_the_part_at_fault(client):
    assert "past" in pointer(
        client.post("/plan", params=QUERY, files={"history": SEASON, "past": b"x"})
    )
    assert "other" in pointer(
        client.post("/plan", params=QUERY, files={"history": SEASON, "other": b"x"})
    )
    assert "history" in pointer(client.post("/plan", params=QUERY, files={"past": SEASON}))
    rows = json_rows(SEASON)
    body = {
        "history": rows,
        "past": [rows[0], rows[0] | {"sold": 77}],
        "horizon": 3,
        "rules": RULES,
    }
    assert pointer(client.post("/plan", json=body)).endswith("/past/1")


@pytest.mark.slow
def test_workers_give_the_same_list(plan):
    assert plan(more="--workers 2 --budget 9000") == plan(more="--budget 9000")


def test_the_first_week_is_a_week(plan):
    first = SHOP.this_season(range(1))
    assert (
        plan(first, past=SHOP.last_year())["items"]
        == plan(first, "--period week", past=SHOP.last_year())["items"]
    )
    assert "period_assumed" in [one["code"] for one in plan(first)["file"]["warnings"]]


def test_a_weekly_past_is_not_read_as_days(shell):
    Path("past.csv").write_bytes(SHOP.last_year())
    Path("days.csv").write_text("date,price,sold,stock\n2026-12-01,9,3,80\n2026-12-02,9,4,76\n")
    assert "its rows are weeks" in shell.refusal(f"plan days.csv --past past.csv {OPTIONS}")


def test_units_sold_in_a_list_are_no_stock(shell):
    Path("sales.csv").write_bytes(TILL)
    Path("list.csv").write_text("SKU,Price,Units sold\n2000-M,100,750\n")
    assert "has no stock" in shell.refusal(f"plan sales.csv --products list.csv {OPTIONS}")


def test_stores_with_their_own_prices_keep_their_own_stock(plan):
    sales = "Week,SKU,Store,Price,Sold\n" + "".join(
        f"2026-11-{day:02},C,{store},{price},{day + 9}\n"
        for day in (2, 9, 16, 23)
        for store, price in (("N", 100), ("S", 70))
    )
    items = plan(sales.encode(), products=b"SKU,Store,Stock\nC,N,100\nC,S,30\n")["items"]
    found = {item["series"]: (item["list_price"], item["stock"]) for item in items}
    assert found == {"C-N": (100, 100), "C-S": (70, 30)}


def test_the_command_writes_a_shops_own_formats(shell):
    Path("sales.csv").write_bytes(SEASON)
    Path("export.csv").write_bytes(csv_of(shopify(ROWS)))
    line = f"plan sales.csv --products export.csv {OPTIONS}"
    changes = {i["series"]: i for i in shell.json(line)["items"] if i["price"] < i["current_price"]}
    for form in ("csv", "woocommerce", "shopify"):
        shell(f"{line} --format {form} --output {form}.csv")
    expected = {
        row["SKU"]: (f"{item['price']:.2f}", f"{item['list_price']:.2f}")
        for row in ROWS
        if (item := changes.get(row["Style"]))
    }
    for form, (sku, price, was) in {
        "csv": ("sku", "price", "was_price"),
        "woocommerce": ("SKU", "Sale price", "Regular price"),
        "shopify": ("Variant SKU", "Variant Price", "Variant Compare At Price"),
    }.items():
        rows = rows_of(Path(f"{form}.csv").read_bytes())
        assert {row[sku]: (row[price], row[was]) for row in rows if row[sku]} == expected
    prices_aside = {"Variant Price": "", "Variant Compare At Price": ""}
    original = [row for row in rows_of(csv_of(shopify(ROWS))) if row["Handle"] in changes]
    assert [row | prices_aside for row in rows] == [row | prices_aside for row in original]
    refusal = shell.refusal(f"plan sales.csv {OPTIONS} --format shopify --output x.csv")
    assert "product export" in refusal
