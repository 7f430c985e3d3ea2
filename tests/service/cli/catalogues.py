"""Jobs for workers, some of which are fatal to them."""

import os
from pathlib import Path

import pytest

from sellthrough import Linear, Parameters
from sellthrough_service.cli.chunks import price_all, split
from sellthrough_service.cli.outputs.prices import csv_entry

COMMANDS = [
    "price products.csv",
    "backtest sales.csv --horizon 3 --json",
    "calibrate sales.csv --horizon 3 --percent-off 0,20 --output sets.yaml",
]


class Fatal:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def outputs(shell, line):
    names = ["clearance", "coat", "hat", "paper"] * 5
    rows = "".join(f"{name},0,{1 + i},33\n" for i, name in enumerate(names))
    Path("products.csv").write_text(f"parameter_set,t,s,current_price\n{rows}")
    (config := Path("sets.yaml")).write_text("")
    result = shell(line, status=3 if line.startswith("price") else 0)
    return result.stdout, result.stderr, config.read_text()


def linear_set(q1):
    """The price that sells one unit by the horizon is q1 − 1."""
    return Parameters(demand=Linear(q1=q1, q2=1), horizon=1)


def check_prices(map, items, sets, failing=()):
    """Sets are named by their q1."""
    found = {}
    for entries in price_all(split(enumerate(items), sets), csv_entry, map):
        assert not found.keys() & entries.keys()
        found |= entries
    for index in failing:
        assert "stopped its worker" in found.pop(index).fault
    prices = {index: float(entry.text.split(b",")[1]) for index, entry in found.items()}
    expected = {
        i: int(item["parameter_set"]) - 1 for i, item in enumerate(items) if i not in failing
    }
    assert prices == pytest.approx(expected)


def item(q1, **fields):
    return {"parameter_set": str(q1), "t": 0, "s": 1} | fields
