"""`price`, `estimate` and `simulate`."""

import re
from pathlib import Path

import pytest

from sellthrough_service.cli.outputs.terminal import number

COUNTS = [{"t": 0, "s": 1}, {"t": 0.1, "s": 0.88, "price": 0.5}]
TWO_WORLDS = """
parameter_sets:
  plan: {demand: {kind: linear, q1: 10, q2: 1}, horizon: 2, initial_stock: 100, seasonality: [3]}
  slump: {demand: {kind: linear, q1: 6, q2: 1}, horizon: 2, prices_seen: {min: 4, max: 5}}
"""


@pytest.mark.parametrize(
    ("line", "body"),
    [
        (
            "price --set clearance --t 4 --s 780 --g 0.8 --current-price 36",
            {"parameter_set": "clearance", "t": 4, "s": 780, "g": 0.8, "current_price": 36},
        ),
        ("price --set coat", {"parameter_set": "coat", "t": 0, "s": 1000}),
        ("price --set paper --counts counts.csv", {"observations": COUNTS}),
        ("estimate counts.csv --set paper", {"observations": COUNTS}),
        (
            "simulate --set paper --paths 50 --seed 3 --strategy optimal:exact --strategy fixed:1",
            {
                "paths": 50,
                "seed": 3,
                "strategies": [{"estimator": "exact"}, {"policy": "fixed", "price": 1}],
            },
        ),
    ],
)
def test_a_command_answers_as_its_route_does(shell, client, line, body):
    route = client.post(f"/{line.split()[0]}", json={"parameter_set": "paper"} | body)
    assert shell.json(line) == route.json()


def test_the_tables_show_the_answer(shell):
    # To sell 1 unit in 1 time unit at a rate of 1.5 − price, charge 0.5.
    assert re.search(r"price +0\.50\n", shell("price --set paper --policy deterministic").stdout)
    assert re.search(r"demand level +1\.20", shell("estimate counts.csv --set paper").stdout)
    assert re.search(r"price +sold_out", shell("price --set paper --t 0 --s 0").stdout)


def test_a_world_is_true_whatever_the_strategies_believe(shell):
    Path("sets.yaml").write_text(TWO_WORLDS)
    line = "simulate --config sets.yaml --set plan --paths 2 --strategy fixed:4"
    assert shell.json(line)["strategies"][0]["profit"]["mean"] == pytest.approx(4 * 6 * 3 * 2)
    assert re.search(r"fixed:4 +\w+ +16(\.00)? ±", shell(f"{line} --world slump").stdout)


@pytest.mark.parametrize("form", ["", "--json"])
def test_warnings_are_shown_in_either_form(shell, form):
    Path("sets.yaml").write_text(TWO_WORLDS)
    result = shell(f"price --config sets.yaml --set slump --t 0 --s 100 {form}")
    assert result.stderr.startswith("warning: Demand was fitted on prices from 4 to 5.")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("price", "--set: name a set; .*: paper, coat, clearance"),
        ("price --set hat", "--set: there is no set 'hat'"),
        ("price --config none.yaml", "none.yaml: No such file"),
        ("price --set coat --s 5", "--t: give both"),
        ("price --set coat --t 13 --s 5", "--t: is after the horizon"),
        ("price --set coat --t 1 --s nan", "--s: .*finite"),
        ("price --set coat --g 1 --counts counts.csv", "--g: the observations give this"),
        ("price --set clearance --t 1 --s 5", "--current-price: this set's price depends on it"),
        ("price --set clearance --policy asymptotic", "--policy: asymptotic cannot"),
        ("estimate none.csv --set coat", "none.csv: No such file"),
        ("estimate sales.csv --set coat", "--stock: name the column of the stock"),
        ("simulate --set coat --paths 0", "--paths: "),
        ("simulate --set coat --strategy best", "--strategy: .*'optimal'"),
        ("simulate --set coat --strategy fixed", "--strategy: write the price"),
        ("simulate --set coat --world paper", "--world: must have the horizon"),
    ],
)
def test_a_failure_names_the_option_as_it_is_typed(shell, line, cause):
    assert re.match(cause, shell.refusal(line))


@pytest.mark.parametrize(("row", "column"), [("0.2,0.7,-1", "price"), ("0.2,0.7,", "price")])
def test_a_bad_count_is_told_by_its_row_in_the_file(shell, row, column):
    Path("counts.csv").write_text(f"Counts\nt,s,price\n0,1,\n\n{row}\n")
    cause = shell.refusal("estimate counts.csv --set paper")
    assert cause.startswith(f"counts.csv: row 5, column {column}: ")


@pytest.mark.parametrize("shown", ["19.995", "12,345.99", "1,980", "0.05", "0"])
def test_a_price_point_is_never_rounded_to_another(shown):
    assert number(float(shown.replace(",", ""))) == shown


def test_a_world_with_no_dynamics_has_none(shell):
    steady = "{demand: {kind: linear, q1: 10, q2: 1}, horizon: 3, initial_stock: 99"
    sets = f"parameter_sets: {{flat: {steady}}}, fading: {steady}, dynamics: {{drift: -1}}}}}}"
    Path("sets.yaml").write_text(sets)
    line = "simulate --config sets.yaml --set fading --world flat --paths 2 --strategy fixed:4"
    assert shell.json(line)["strategies"][0]["profit"]["mean"] == pytest.approx(4 * 6 * 3)
