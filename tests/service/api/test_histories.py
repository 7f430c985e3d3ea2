import io
import json

import pytest
import xlsxwriter

from sellthrough import InputError, Replay, backtest
from sellthrough_service.pace import time_limit
from tests.core.backtesting.worlds import Q2, columns, history
from tests.service.answers import JSON, accepted, ask, refusal

ROUTES = ["/calibrate", "/backtest"]
CSV = {"Content-Type": "text/csv"}
HEADER = ["series", "t", "price", "sold"]
PLAN = {
    "kind": "isoelastic",
    "start": 60,
    "horizon": 6,
    "initial_stock": 2500.5,
    "rules": {"ladder": [12, 10, 8], "markdown_only": True},
    "strategies": [{"policy": "optimal"}, {"policy": "fixed", "price": 9}],
}


def lines(table):
    return list(zip(*(table[name].tolist() for name in HEADER), strict=True))


def rows(table):
    return [dict(zip(HEADER, line, strict=True)) for line in lines(table)]


def text(table, separator=","):
    return "\n".join(separator.join(map(str, line)) for line in [HEADER, *lines(table)])


def workbook(table):
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for index, line in enumerate([HEADER, *lines(table)]):
            sheet.write_row(index, 0, line)
    return saved.getvalue()


def pointers(response):
    return [fault["pointer"] for fault in refusal(response)["errors"]]


TABLE = columns(2)
TABLE["sold"] = TABLE["sold"].round()


def test_a_fit_recovers_the_curve_and_is_a_set_that_can_be_priced(client):
    answer = accepted(client.post("/calibrate", json={"history": rows(TABLE)}))
    assert ([fit["id"] for fit in answer["series"]], answer["file"]) == (["s0", "s1"], None)
    parameters = answer["series"][0]["parameters"] | {"horizon": 10}
    assert parameters["demand"]["q2"] == pytest.approx(Q2, rel=0.1)
    # With stock to spare, the best price on this curve is 1/q2.
    price = ask(client, "/price", parameters=parameters, t=0, s=1e6)["price"]
    assert price == pytest.approx(1 / Q2, rel=0.1)


def test_a_backtest_is_the_librarys(client):
    answer = accepted(client.post("/backtest", json={"history": rows(TABLE), **PLAN}))
    expected = backtest(history(TABLE), Replay(**PLAN))
    assert answer == expected.model_dump(mode="json") | {"file": None}


@pytest.mark.parametrize(
    ("route", "plan"), [("/calibrate", {"kind": "linear"}), ("/backtest", PLAN)]
)
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        pytest.param(text(TABLE), "text/csv; charset=utf-8", id="csv"),
        pytest.param(text(TABLE, "\t"), "application/vnd.ms-excel", id="tsv"),
        pytest.param(workbook(TABLE), "application/octet-stream", id="xlsx"),
    ],
)
def test_a_file_with_its_query_gives_what_json_does(client, route, plan, content, kind):
    query = {name: value if name == "kind" else json.dumps(value) for name, value in plan.items()}
    sent = client.post(route, params=query, content=content, headers={"Content-Type": kind})
    expected = accepted(client.post(route, json={"history": rows(TABLE), **plan}))
    assert accepted(sent)["series"] == expected["series"]
    assert sent.json()["file"]["rows_read"] == 144


def test_the_query_names_a_files_columns_and_repeats_for_a_list(client):
    sales = [f"{name[0]};{name[1]};{t};{price};{sold}" for name, t, price, sold in lines(TABLE)]
    query = "series=a&series=b&date=c&price=7&sold=e&separator=semicolon"
    response = client.post(
        f"/calibrate?{query}", content="\n".join(["a;b;c;7;e", *sales]), headers=CSV
    )
    expected = accepted(client.post("/calibrate", json={"history": rows(TABLE)}))
    for fit, same in zip(accepted(response)["series"], expected["series"], strict=True):
        assert fit["parameters"] == same["parameters"]
    assert response.json()["file"]["columns"]["series"] == ["a", "b"]


def test_rows_may_have_a_number_for_a_name_and_flags_and_nulls(client):
    sales = [
        row | {"series": 7, "features": {"deal": deal}, "sold": row["sold"] * (1 + deal)}
        for row, deal in zip(rows(columns()), [True, False, 0] * 24, strict=True)
    ]
    sales[5]["sold"] = None
    (fit,) = accepted(client.post("/calibrate", json={"history": sales}))["series"]
    assert (fit["id"], fit["diagnostics"]["rows"]) == ("7", 71)
    assert fit["effects"][0]["coefficient"] == pytest.approx(0.693, abs=0.08)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"series": None}, "/series"),
        ({"series": 1.5}, "/series"),
        ({"price": "9.5"}, "/price"),
        ({"sold": float("nan")}, "/sold"),
        ({"t": 3.5}, "/t"),
        ({"t": 2}, ""),
        ({"features": {"deal": 1}}, "/features"),
        ({"features": {"deal": "yes"}}, "/features/deal"),
        ({"units": 1}, "/units"),
    ],
)
def test_a_faulty_row_is_pointed_at(client, route, change, pointer):
    sales = rows(TABLE)
    sales[3] |= change
    response = client.post(route, content=json.dumps({"history": sales}), headers=JSON)
    assert pointers(response) == [f"/history/3{pointer}"]


@pytest.mark.parametrize(
    ("query", "pointer"),
    [
        ("horizon=six", "/horizon"),
        ("horizon=1&horizon=2", "/horizon"),
        ("start=NaN", "/start"),
        ("start=1000", "/start"),
        ("horizn=6", "/horizn"),
        ("strategies=optimal", "/strategies"),
        ('rules={"ladder":[-1]}', "/rules/ladder/0"),
        ("price=cost", "/price"),
    ],
)
def test_a_faulty_option_is_pointed_at(client, query, pointer):
    response = client.post(f"/backtest?{query}", content=text(TABLE), headers=CSV)
    assert pointers(response) == [pointer]


@pytest.mark.parametrize("route", ROUTES)
def test_a_body_is_json_with_no_query_or_a_bare_file(client, route):
    assert pointers(client.post(f"{route}?kind=linear", json={"history": rows(TABLE)})) == ["/kind"]
    form = client.post(route, files={"file": text(TABLE).encode()})
    assert "whole body" in refusal(form, 415)["detail"]
    assert client.post(route, content=text(TABLE).encode()).status_code == 200
    refusal(client.post(route, content=b'{"history": []}'), 415)
    refusal(client.post(route, content=b"", headers=CSV))
    refusal(client.post(route, json={"history": [{"t": 0, "price": None, "sold": None}]}))


def test_100000_rows_are_admitted_in_either_form(client):
    table = columns(100, 1000, volatility=0.01)
    table["sold"] = table["sold"].round()
    fitted = accepted(client.post("/calibrate", json={"history": rows(table)}))
    assert sum(fit["diagnostics"]["rows"] for fit in fitted["series"]) == 100_000
    query = {"start": 50, "horizon": 1, "strategies": '[{"policy": "fixed", "price": 9}]'}
    replayed = accepted(client.post("/backtest", params=query, content=text(table), headers=CSV))
    assert len(replayed["series"]) == 100


def test_a_history_over_a_limit_is_refused(client):
    many = client.post("/backtest", json={"history": rows(columns(10_001, 1))})
    assert "10,000" in refusal(many)["detail"]
    large = client.post("/calibrate", content=b" " * (64 * 2**20 + 1), headers=CSV)
    assert "64 MiB" in refusal(large, 413)["detail"]


@pytest.mark.parametrize(("seconds_each", "stops_at"), [(2.9, None), (4, 51), (7, 3)])
def test_a_backtest_is_stopped_once_twice_its_pace_would_be_late(seconds_each, stops_at):
    # 50 steps of 4 seconds and 50 of 2 would just be in time.
    done, stopped = 0, None
    check = time_limit("history", "series", clock=lambda: done * seconds_each)
    try:
        for done in range(101):
            check(done, 100)
    except InputError:
        stopped = done
    assert stopped == stops_at


def test_a_slow_first_step_is_not_held_against_the_rest():
    clock = iter([0, 0, *range(30, 130)])
    check = time_limit("items", "items", clock=clock.__next__)
    assert [check(done, 100) for done in range(101)] == [None] * 101


def test_a_typical_elasticity_and_a_horizon_give_whole_sets(client):
    rows = [{"t": t, "price": 10, "sold": 100 + t % 3} for t in range(20)]
    answer = client.post(
        "/calibrate", json={"history": rows, "elasticity": {}, "horizon": 5}
    ).json()
    assert answer["sets"]["all"]["demand"]["q2"] == pytest.approx(0.22, rel=1e-3)
    assert client.post(
        "/price", json={"parameters": answer["sets"]["all"], "t": 0, "s": 900}
    ).is_success
