"""`calibrate` and `backtest`."""

import re
import runpy
from pathlib import Path

import pytest

from sellthrough import Exponential, InputError, Parameters, solve
from sellthrough.parameters.rules import Rules, Target
from sellthrough.policies import diagnose
from sellthrough_service.cli.outputs.fitted_config import set_names
from sellthrough_service.sets.config import load_sets
from tests.service.running import ROOT

GENERATOR = runpy.run_path(ROOT / "examples/generate_sales.py")


def edit(*pairs):
    text = Path("sales.csv").read_text()
    for old, new in pairs:
        text = text.replace(old, new)
    Path("sales.csv").write_text(text, encoding="utf-8")


def written(shell, options, status=0):
    result = shell(f"calibrate sales.csv --output sets.yaml {options}", status)
    return load_sets(Path("sets.yaml")), result


def test_the_example_file_is_what_its_script_generates():
    assert (ROOT / "examples/sales.csv").read_text() == GENERATOR["sales_csv"]()


def test_the_config_has_the_curves_that_made_the_sales(shell):
    sets, result = written(shell, "")
    for name, (list_price, _, elasticity) in GENERATOR["PRODUCTS"].items():
        assert sets[name].demand.q2 * list_price == pytest.approx(elasticity, rel=0.2)
        assert re.search(rf"^{name} +52 ", result.stdout, re.MULTILINE)
    assert "horizon is assumed to be 12 weeks" in result.stderr


def test_options_reach_every_set(shell):
    sets, _ = written(
        shell,
        "--horizon 3 --initial-stock 200 --percent-off 0,25 --endings 0.99 --markdown-only "
        "--max-changes 1 --disposal-cost -2 --min-price 5",
    )
    assert [each.rungs().tolist() for each in sets.values()] == [
        [80, 59.99],
        [60, 44.99],
        [20, 14.99],
    ]
    coat = sets["coat"]
    assert (coat.horizon, coat.initial_stock, coat.review_every) == (3, 200, 1)
    assert (coat.disposal_cost, coat.min_price) == (-2, 5)
    assert (coat.rules.markdown_only, coat.rules.max_changes) == (True, 1)


def test_frozen_reviews_and_a_target_have_flags(shell):
    options = "--horizon 2 --initial-stock 200 --percent-off 0,25 --list-price 60 --frozen 1"
    options += " --target-sell-through 0.9 --target-penalty 5"
    replayed = shell.json(f"backtest sales.csv --strategy rounded {options}")["series"][0]
    for rules in (
        written(shell, options)[0]["coat"].rules,
        Rules(**replayed["parameters"]["rules"]),
    ):
        assert (rules.frozen, rules.target_sell_through) == ((1,), Target(share=0.9, penalty=5))


@pytest.mark.parametrize("rules", [None, {"ladder": {"min": 0.1, "max": 2, "step": 0.1}}])
def test_a_whole_unit_set_is_checked_as_solving_it_would(rules):
    shop = {"horizon": 2, "review_every": 1, "whole_units": True, "volatility": 0.1, "rules": rules}
    small = Parameters(demand=Exponential(q1=3, q2=1), **shop)
    diagnose(small)
    assert solve(small).value(0, 2) > 0
    long = {"horizon": 400, "volatility": 0.14, "demand": Exponential(q1=1e6, q2=1)}
    for faulty in (small.replace(**long), small.replace(demand=Exponential(q1=1e25, q2=1))):
        with pytest.raises(InputError) as solving:
            solve(faulty)
        with pytest.raises(InputError, match=re.escape(str(solving.value))):
            diagnose(faulty)


def test_the_stock_is_the_files_last_count(shell):
    rows = Path("sales.csv").read_text().splitlines()[2:54]
    counted = [f"{row},{900 - week}" for week, row in enumerate(rows)]
    Path("sales.csv").write_text("\n".join(["date,product,price,sold,stock", *counted]))
    assert written(shell, "")[0]["coat"].initial_stock == 900 - 51


def test_a_series_that_the_options_do_not_suit_is_left_out_alone(shell):
    sets, result = written(shell, "--horizon 2 --percent-off 0,10 --min-price 30", status=3)
    assert list(sets) == ["coat", "boots"]
    assert "series scarf: Left out of the config: rules.ladder" in result.stderr


def test_any_series_name_stays_text_and_gets_a_set(shell):
    edit(("coat", "a/b"), ("boots", "a-b"), ("scarf", "[red]$x^$\x1b[2J"))
    sets, result = written(shell, "--plot fits.svg")
    assert list(sets) == ["a-b-2", "a-b", "[red]$x^$-[2J"]
    assert r"[red]$x^$\x1b[2J" in result.stdout
    assert "\x1b" not in result.output
    assert "series a/b: Its set is named a-b-2" in result.stderr


def test_names_that_yaml_would_take_for_something_else_are_kept(shell):
    edit(("coat", "1e3"), ("boots", "<<"), ("scarf", "007"))
    assert list(written(shell, "")[0]) == ["1e3", "<<", "007"]


def test_long_names_stay_distinct():
    names = set_names(["x" * 300, "x" * 301, ""]).values()
    assert len(set(names)) == 3
    assert all(0 < len(name) <= 200 for name in names)


@pytest.mark.parametrize(
    ("line", "query"),
    [
        ("calibrate sales.csv --kind linear", {"kind": "linear"}),
        (
            "backtest sales.csv --horizon 3 --ladder 20:60:20 --strategy rounded",
            {
                "horizon": 3,
                "rules": '{"ladder": {"min": 20, "max": 60, "step": 20}}',
                "strategies": '[{"policy": "rounded"}]',
            },
        ),
    ],
)
def test_a_command_answers_as_its_route_does(shell, client, line, query):
    content, headers = Path("sales.csv").read_bytes(), {"Content-Type": "text/csv"}
    route = client.post(f"/{line.split()[0]}", params=query, content=content, headers=headers)
    assert shell.json(line) == route.json()


def test_a_backtest_shows_the_real_takings_and_what_its_own_rest_on(shell):
    result = shell("backtest sales.csv --start 50 --initial-stock 1000 --strategy deterministic")
    lines = [line.split(",") for line in Path("sales.csv").read_text().splitlines()[2:]]
    takings = sum(float(price) * int(sold) for day, _, price, sold in lines if day >= "2025-12-22")
    assert re.search(rf"^real +{takings:,.0f} ", result.stdout, re.MULTILINE)
    assert "rests on the fitted elasticity" in result.stderr


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("calibrate sales.csv --features rain", "--features: there is no column 'rain'"),
        ("calibrate sales.csv --stock 600", "--stock: .*--initial-stock"),
        ("calibrate sales.csv --markdown-only", "--markdown-only: .*--ladder"),
        ("calibrate sales.csv --ladder 39,99,29,99", "--ladder: .*point for decimals"),
        ("calibrate sales.csv --ladder 1:2", "--ladder: .*MIN:MAX:STEP"),
        ("calibrate sales.csv --horizon -1 --output sets.yaml", "--horizon: "),
        ("backtest sales.csv --percent-off 0,10", "--list-price: .*required"),
        ("backtest sales.csv --strategy fixed:9 --min-price 10", "--strategy: must be within"),
        ("calibrate sales.csv --frozen 2", "--frozen: .*--ladder"),
        ("backtest sales.csv --ladder 9,8 --frozen 1.5", "--frozen: "),
        ("backtest sales.csv --target-sell-through 0.9", "--target-sell-through: .*--target-pen"),
        ("backtest sales.csv --ladder 9 --target-sell-through 90 --target-penalty 1", "--target-s"),
        ("backtest sales.csv --ladder 9 --target-sell-through 1 --target-penalty -1", "--target-p"),
        ("calibrate sales.csv --workers 2", "--workers: .*--output"),
        ("calibrate unclear.csv", "--date-order: .*02/01/2017"),
        ("calibrate unclear.csv --date-order dmy", "unclear.csv: .*price never changed"),
    ],
)
def test_a_failure_names_its_option_or_its_file(shell, line, cause):
    days = "".join(f"{day:02}/01/2017,5,{30 + day}\n" for day in range(2, 12))
    Path("unclear.csv").write_text(f"date,price,sold\n{days}")
    assert re.match(cause, shell.refusal(line))
    assert not Path("sets.yaml").exists()
