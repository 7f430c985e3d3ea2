"""From a run to the tills, and what the season earned."""

import io
import json
from hashlib import sha256

import pytest
from python_calamine import CalamineWorkbook

from sellthrough_service.plans.example import ExampleShop
from tests.service.answers import accepted
from tests.service.plans.files import RULES, SHOP, csv_of, product_list, rows_of, shopify
from tests.service.plans.kept import Plan, at_prices, finished
from tests.service.products.shop import created, pointer

FIVE = SHOP.this_season(range(5))
SIXTH = rows_of(SHOP.this_season(range(5, 6)))


@pytest.fixture
def plan(client):
    made = Plan(client, FIVE)
    made.run()
    return made


def exported(plan, **query):
    return {row["series"]: float(row["price"]) for row in plan.export(**query)}


def test_the_list_is_paged_sorted_and_filtered(plan):
    items = plan.items()
    assert plan.items(limit=2) == items
    for key in ("series", "stock", "price", "gain"):
        values = [item[key] for item in plan.items(sort=key, limit=2, descending=True)]
        assert values == sorted((item[key] for item in items), reverse=True)
    changes = [item for item in items if item["price"] != item["current_price"]]
    assert plan.items(change=True) == changes == items[:4]
    assert {item["category"] for item in plan.items(category="Coats")} == {"Coats"}
    assert [item["series"] for item in plan.items(search="WOOL C")] == ["Wool coat 2000"]
    assert plan.items(warning=True) == []
    accepted(plan.approve({"series": items[0]["series"], "action": "hold"}))
    assert len(plan.items(action="hold")) == 1 == 9 - len(plan.items(action="none"))


def test_an_item_opens_and_can_be_made_again_after_its_rows_have_changed(plan, client):
    item = plan.items()[0]
    created(plan.upload(csv_of(SIXTH)))
    detail = plan.get(f"{plan.latest}/item", series=item["series"])
    assert (len(detail["skus"]), [row["t"] for row in detail["sales"]]) == (5, [-5, -4, -3, -2, -1])
    assert sum(member["stock"] for member in detail["members"]) == item["stock"]
    again = plan.get(f"{plan.latest}/item/recomputed", series=item["series"])
    assert again["same_price"]
    assert again["recomputed"] == again["logged"] == item
    state = {name: again[name] for name in ("parameters", "stocks")}
    state |= {"t": 0, "current_price": item["current_price"]}
    assert accepted(client.post("/price", json=state))["price"] == item["price"]


def test_only_what_is_approved_is_exported(plan):
    first, fourth, second, third, kept, *_ = plan.items()
    assert plan.export() == []
    verdicts = [
        {"series": first["series"], "action": "hold", "note": "In the window"},
        {"series": second["series"], "action": "override", "price": 45},
        {"series": fourth["series"], "action": "hold"},
        {"series": kept["series"], "action": "approve"},
    ]
    answer = accepted(plan.approve(*verdicts, approve_rest=True))
    assert answer["approvals"] == {"approved": 2, "held": 2, "overridden": 1, "open": 0}
    assert answer["items"][0]["cost"] == first["cost_of_waiting"]
    assert accepted(plan.approve(*verdicts))["items"] == answer["items"][:4]
    assert exported(plan) == {second["series"]: 45, third["series"]: third["price"]}
    row = plan.export()[-1]
    assert len(plan.export()) == 10
    assert {
        float(row[name]) for name in ("was_price", "prior_price", "price_before_markdowns")
    } == {third["list_price"]}
    response = plan.client.get(f"{plan.url}{plan.latest}/export", params={"format": "xlsx"})
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(response.content)).get_sheet_by_index(0)
    assert [cells[1] for cells in sheet.to_python()[1:]] == [row["sku"] for row in plan.export()]

    accepted(plan.approve({"series": third["series"], "action": "hold"}))
    log = plan.get(f"{plan.latest}/item", series=third["series"])["approvals"]
    assert [one["action"] for one in log] == ["approve", "hold"]


def test_shopify_gets_its_own_export_with_two_columns_changed(plan):
    accepted(plan.approve(approve_rest=True))
    changes = exported(plan)
    created(plan.upload(csv_of(shopify(rows_of(FIVE))), "products"))
    rows = plan.export(format="shopify")
    assert {
        row["Handle"]: float(row["Variant Price"]) for row in rows if row["Variant SKU"]
    } == changes
    assert len(rows) == 6 * len(changes)
    edited = [row | {"Title": "New"} for row in shopify(rows_of(FIVE))]
    created(plan.upload(csv_of(edited), "products"))
    assert {row["Title"] for row in plan.export(format="shopify")} == {"New"}


def test_an_override_shows_what_it_costs_and_breaks(plan):
    item = plan.items()[0]
    full = item["list_price"]

    def tried(price):
        verdict = {"series": item["series"], "action": "override", "price": round(price, 2)}
        (found,) = accepted(plan.approve(verdict, preview=True))["items"]
        return found["cost"], found["breaks"]

    assert tried(item["price"]) == (0, None)
    assert tried(full) == (pytest.approx(item["cost_of_waiting"]), None)
    half, deeper = tried(0.5 * full - 0.005), tried(0.25 * full)
    assert 0 < half[0] < deeper[0]
    assert (half[1], deeper[1], tried(1.2 * full)[1]) == (None, "ladder", "markdown_only")
    assert plan.get(plan.latest)["approvals"]["overridden"] == 0


def test_a_request_with_one_fault_approves_nothing(plan):
    good = {"series": plan.items()[0]["series"], "action": "approve"}
    other = {"series": plan.items()[1]["series"], "action": "override"}
    for bad, field in [
        (good, "series"),
        (good | {"series": "nothing"}, "series"),
        (other, "price"),
        (other | {"price": 0.5}, "price"),
        (other | {"price": 33.333}, "price"),
        (other | {"action": "approve", "price": 33}, "price"),
    ]:
        assert pointer(plan.approve(good, bad)) == f"/items/1/{field}"
    assert plan.export() == []


@pytest.mark.parametrize("news", ["sales", "terms"])
def test_an_outdated_run_cannot_be_approved(plan, news):
    assert (
        plan.upload(csv_of(SIXTH)) if news == "sales" else plan.put(salvage_share=0.1)
    ).is_success
    assert not plan.get(plan.latest)["current"]
    assert pointer(plan.approve(approve_rest=True), 409) == "/run"


def test_a_review_that_is_run_again_takes_what_was_exported_to_be_on_the_shelf(plan):
    accepted(plan.approve(approve_rest=True))
    changes, before = exported(plan), plan.latest
    accepted(plan.put(salvage_share=0.01))
    plan.run()
    assert {
        i["series"]: i["current_price"] for i in plan.items() if i["series"] in changes
    } == changes
    assert exported(plan) == changes
    assert pointer(plan.client.get(f"{plan.url}{before}/export"), 409) == "/run"


def test_what_was_not_exported_stands_only_while_its_advice_does(plan):
    held, restated, *others = (item["series"] for item in plan.items(change=True))
    accepted(plan.approve({"series": held, "action": "hold"}, approve_rest=True))
    rows = [
        row | {"Stock": int(row["Stock"]) // 3} if row["Style"] == restated else row
        for row in rows_of(FIVE)
    ]
    created(plan.upload(csv_of(rows)))
    assert plan.run()["approvals"] == {"approved": 2, "held": 1, "overridden": 0, "open": 0}
    (item,) = plan.items(search=restated)
    assert item["price"] == item["current_price"] == item["list_price"]
    assert item["warnings"][0]["code"] == "decision_lapsed"
    assert exported(plan).keys() == set(others)


def test_a_hold_takes_back_what_was_exported(plan):
    item = plan.items()[0]
    for action, price in [("approve", item["price"]), ("hold", item["current_price"])]:
        accepted(plan.approve({"series": item["series"], "action": action}))
        assert exported(plan) == {item["series"]: price}


def test_a_hold_of_what_was_exported_is_still_looked_for_on_the_shelf(plan):
    name = plan.items()[0]["series"]
    for action, terms in [("approve", {}), ("hold", {"salvage_share": 0.01})]:
        accepted(plan.put(**terms))
        plan.run()
        accepted(plan.approve({"series": name, "action": action}))
        assert list(exported(plan)) == [name]
    assert [one["series"] for one in created(plan.upload(csv_of(SIXTH)))["not_arrived"]] == [name]


def test_an_approved_price_is_kept_in_mind_until_a_row_shows_another(plan):
    name = plan.items()[0]["series"]
    accepted(plan.approve({"series": name, "action": "override", "price": 45}))
    stock = {row["SKU"] + row["Store"]: row["Stock"] for row in rows_of(FIVE)}
    for week, price, expected in [(5, "", 45), (6, "", 45), (7, 30, 30)]:
        rows = rows_of(SHOP.this_season(range(week, week + 1)))
        for row in rows:
            if row["Style"] == name:
                left = int(stock[row["SKU"] + row["Store"]])
                sold = int(bool(price and left))
                row.update(Price=price, Sold=sold, Stock=left - sold)
        created(plan.upload(csv_of(rows), confirmed=True))
        plan.run()
        assert plan.items(search=name)[0]["current_price"] == expected


def test_the_next_upload_says_where_a_price_did_not_arrive(plan):
    accepted(plan.approve(approve_rest=True))
    (everywhere, there), (partly, price), (nowhere, _), fourth = exported(plan).items()
    rows = at_prices(
        at_prices(SIXTH, dict([(everywhere, there), fourth])), {partly: price}, but=["Harbour"]
    )
    missed = created(plan.upload(csv_of(rows)))["not_arrived"]
    assert {one["series"]: one["members"] for one in missed} == {partly: ["Harbour"], nowhere: []}
    plan.run()
    items = {item["series"]: item for item in plan.items()}
    assert (items[everywhere]["current_price"], items[everywhere]["warnings"]) == (there, [])
    assert (items[partly]["current_price"], items[partly]["price"]) == (price, price)
    assert items[nowhere]["current_price"] == items[nowhere]["list_price"]
    assert items[nowhere]["warnings"][0]["code"] == "price_not_arrived"

    results = plan.get("/results")
    units = sum(int(row["Sold"]) for row in rows)
    revenue = sum(int(row["Sold"]) * float(row["Price"]) for row in rows)
    at_list, cost = (
        sum(int(r["Sold"]) * float(r[name]) for r in SIXTH) for name in ("Price", "Cost")
    )
    assert results["so_far"] == pytest.approx(
        {
            "revenue": revenue,
            "margin": revenue - cost,
            "sell_through": units / (units + sum(int(row["Stock"]) for row in rows)),
            "markdown_spend": at_list - revenue,
        }
    )
    first, latest = (run["totals"]["value"] for run in plan.get("/runs")["items"])
    assert results["first_forecast"]["revenue"] == pytest.approx(first)
    assert results["latest_forecast"]["revenue"] == pytest.approx(revenue + latest)
    assert (results["advice"]["approved"], results["holdout"]) == (4, None)
    assert 2 / 4 <= results["advice"]["share"] <= 3 / 4


def test_a_budget_and_frozen_reviews_run_on_from_their_first_run(client):
    plan = Plan(client, FIVE, budget=6000, rules=RULES | {"frozen": [1]})
    assert plan.run()["totals"]["markdown_spend"] <= 6000
    rows = at_prices(SIXTH, {"Wool coat 2000": 60})
    created(plan.upload(csv_of(rows)))
    run = plan.run()
    assert run["totals"]["changes"] == 0
    spent = plan.get("/results")["so_far"]["markdown_spend"]
    query = {
        "rules": json.dumps(RULES | {"frozen": [0]}),
        "ends_at": "2027-02-28",
        "budget": 6000 - spent,
    }
    whole = accepted(client.post("/plan", params=query, content=csv_of(rows_of(FIVE) + rows)))
    assert spent > 100
    assert run["totals"] == pytest.approx(whole["totals"])


def test_sales_under_a_mistyped_list_price_do_not_use_up_the_budget(client):
    plan = Plan(client, FIVE, budget=6000)
    plan.run()
    created(plan.upload(csv_of(SIXTH)))
    listed = [
        row | {"List price": 1799.9} if row["Style"] == "Wool coat 2000" else row
        for row in product_list(SIXTH)
    ]
    created(plan.upload(csv_of(listed), "products"))
    totals = plan.run()["totals"]
    (coat,) = plan.items(search="Wool coat")
    assert "doubtful_list_price" in [one["code"] for one in coat["warnings"]]
    assert 5000 < totals["markdown_spend"] <= 6000


def test_a_holdout_gets_no_advice_stays_the_same_and_is_compared(client):
    shop = ExampleShop(styles=30, stores=1)
    plan = Plan(client, shop.this_season(range(3)), holdout=0.2, ends_at="2026-12-06")
    trial = plan.run()["holdout"]
    assert (trial["held_out"], trial["advised"]) == (6, 24)
    assert 0 < trial["detectable_gain"] < 0.3
    held = [item for item in plan.items() if item["held_out"]]
    assert sorted(item["category"] for item in held) == sorted(
        2 * ["Coats", "Knitwear", "Trousers"]
    )
    assert all(item["price"] == item["current_price"] for item in held)
    accepted(plan.approve(approve_rest=True))
    assert not exported(plan).keys() & {item["series"] for item in held}
    assert pointer(plan.put(holdout=0.3, ends_at="2026-12-06"), 409) == "/holdout"

    created(plan.upload(shop.this_season(range(3, 4))))
    assert plan.run()["holdout"] == trial
    assert {i["series"] for i in plan.items() if i["held_out"]} == {i["series"] for i in held}
    assert "season_not_over" in [one["code"] for one in plan.get("/results")["warnings"]]
    created(plan.upload(shop.this_season(range(4, 5))))
    results = plan.get("/results")
    low, high = results["holdout"]["interval"]
    assert results["is_over"]
    assert low < results["holdout"]["gain"] < high
    assert results["latest_forecast"] == results["so_far"]
    over = finished(client, plan.url, client.post(f"{plan.url}/runs").json())
    assert (over["status"], "must be after" in over["error"]) == ("failed", True)


def test_the_key_that_approved_is_named_and_not_shown(plan):
    key = "a-key-of-some-length"
    response = plan.client.post(
        f"{plan.url}{plan.latest}/approvals",
        json={"approve_rest": True},
        headers={"Authorization": f"Bearer {key}"},
    )
    assert accepted(response)["items"][0]["key"] == sha256(key.encode()).hexdigest()[:12]
