"""`price FILE`."""

import csv
import io
import pickle
import re
from pathlib import Path

import pytest
import xlsxwriter

from sellthrough import Linear, Parameters
from sellthrough_service.cli.chunks import price_chunk, split

# With `paper` at t = 0, the price that sells s by the horizon is 1.5 − s/g.
PRICE = "price products.csv --set paper --policy deterministic --t 0"


def priced(shell, text, options="", status=0):
    Path("products.csv").write_text(text, encoding="utf-8")
    result = shell(f"{PRICE} {options}", status)
    return list(csv.DictReader(io.StringIO(result.stdout))), result


def test_a_failed_formula_in_a_workbook_does_not_take_the_default(shell):
    with xlsxwriter.Workbook("products.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["s", "g"])
        sheet.write_column(1, 0, [1] * 5)
        for row, result in enumerate([2, "#N/A", "#DIV/0!", ""], 1):
            sheet.write_formula(row, 1, "=Z1", value=result)
    items = shell.json(PRICE.replace(".csv", ".xlsx"), status=3)["items"]
    assert [item.get("g") for item in items] == [2, None, None, None, 1]
    assert [item["error"]["detail"] for item in items[1:4]] == [
        f"/g: '{text}' is not a number" for text in ("#N/A", "#DIV/0!", "#UNCALCULATED")
    ]


def test_a_files_option_is_refused_without_a_file(shell):
    assert shell.refusal("price --set paper --decimal comma").startswith("--decimal: is for a file")


def test_a_bad_row_fails_alone_with_its_cause(shell):
    rows, result = priced(
        shell,
        "sku,parameter_set,s,g\na,,0.5,\nb,hat,1,\nc,,lots,\nd,,-1,\ne,,1,#N/A\nf,clearance,,\n"
        "g,,1,2\n",
        status=3,
    )
    assert [row["sku"] for row in rows] == list("abcdefg")
    faulty = [row["error"].partition(":")[0] for row in rows]
    assert faulty == ["", "parameter_set", "s", "s", "g", "s", ""]
    assert [float(row["price"]) for row in rows if row["price"]] == pytest.approx([1, 1])
    assert "5 of 7 rows failed. Row 3: parameter_set" in result.stderr


def test_a_row_with_too_many_cells_fails_alone_and_keeps_them(shell):
    # The 0,5 of that row must not settle how the last one reads.
    rows, _ = priced(shell, 'sku,s\na,1\nhat,"0,5",1\n,,x\nb,"1,000"\n', status=3)
    assert [row["status"] for row in rows] == ["selling", "error", "error", "error"]
    assert [row["s"] for row in rows[1:3]] == ["0,5,1", ",x"]
    assert all("more cells than the header" in row["error"] for row in rows[1:3])
    assert "reads in two ways" in rows[3]["error"]


def test_a_warning_names_its_first_rows_whatever_their_sets(shell):
    rows = "".join(f"{name},1,500,33\n" for name in ["coat", *["clearance"] * 6])
    Path("products.csv").write_text(f"parameter_set,t,s,current_price\n{rows}")
    pattern = r"row 3: current_price is not .*\(Also off_ladder for 4, 5, 6 and 2 more.\)"
    assert re.search(pattern, shell("price products.csv").stderr)


def test_a_file_with_no_good_row_fails(shell):
    [row], _ = priced(shell, "sku,s\na,-1\n", status=1)
    assert row["status"] == "error"


def test_a_number_that_reads_two_ways_is_not_guessed(shell):
    text = "sku;s\na;1,000\nb;1\n"
    rows, _ = priced(shell, text, status=3)
    assert "--decimal" in rows[0]["error"]
    for settled, _ in (priced(shell, text, "--decimal comma"), priced(shell, f"{text}c;0,5\n")):
        assert float(settled[0]["price"]) == pytest.approx(0.5)


def test_the_files_own_text_stays_text(shell):
    [row], result = priced(shell, "=name,S,Price,\x1b[2Jnote\n=1+1,1,9,[red]\x1b[31mx\n")
    assert row["'=name"] == "'=1+1"
    assert row[r"\x1b[2Jnote"] == r"[red]\x1b[31mx"
    assert (row["input_Price"], float(row["price"])) == ("9", pytest.approx(0.5))
    assert "\x1b" not in result.output
    assert "Not used: =name, Price" in result.stderr


def test_json_is_the_answer_of_the_batch_route(shell, client):
    Path("products.csv").write_text("parameter_set,t,s\ncoat,3,820\npaper,2,1\ncoat,1,0\n")
    states = [("coat", 3, 820), ("paper", 2, 1), ("coat", 1, 0)]
    items = [{"parameter_set": name, "t": t, "s": s} for name, t, s in states]
    route = client.post("/prices", json={"items": items})
    assert shell.json("price products.csv", status=3) == route.json()


def test_chunks_of_any_size_can_be_sent_away_and_give_the_same_prices():
    sets = {str(q1): Parameters(demand=Linear(q1=q1, q2=1), horizon=1) for q1 in range(3, 28)}
    items = {i: {"parameter_set": str(3 + i % 25), "t": 0, "s": 1} for i in range(75)}
    for size in (2, 1000):
        chunks = [pickle.loads(pickle.dumps(chunk)) for chunk in split(items.items(), sets, size)]
        assert all(len(chunk.items) <= size for chunk in chunks)
        prices = {i: one["price"] for chunk in chunks for i, one in price_chunk(chunk).items()}
        assert prices == pytest.approx({i: 2 + i % 25 for i in items})
