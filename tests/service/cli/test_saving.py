"""The files that commands write."""

import os
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "line",
    [
        "price --set paper",
        "estimate counts.csv --set paper",
        "simulate --set paper --paths 10 --steps 5",
        "backtest sales.csv --horizon 2 --strategy deterministic",
    ],
)
def test_a_command_saves_its_plot(shell, line):
    shell(f"{line} --plot picture.svg")
    assert "<svg" in Path("picture.svg").read_text(encoding="utf-8")


def test_a_plot_that_cannot_be_drawn_is_refused_before_the_work(shell, monkeypatch):
    assert shell.refusal("price --set paper --plot a.doc").startswith("--plot: the file's name")
    assert shell.refusal("price --set paper --plot no/a.png") == "--plot: there is no folder no"
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in shell.refusal("price --set paper --plot a.png")


@pytest.mark.parametrize("target", ["sales.csv", "./sales.csv", "link.csv"])
@pytest.mark.parametrize("command", ["calibrate", "price"])
def test_an_input_is_never_overwritten(shell, command, target):
    Path("link.csv").symlink_to("sales.csv")
    before = Path("sales.csv").read_bytes()
    assert shell.refusal(f"{command} sales.csv --output {target}").startswith("--output: ")
    assert Path("sales.csv").read_bytes() == before


def test_a_failed_write_leaves_the_old_file_and_nothing_else(shell, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    Path("prices.csv").write_text("yesterday's")
    before = set(Path().iterdir())
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in shell.refusal("price counts.csv --set paper --output prices.csv")
    assert Path("prices.csv").read_text() == "yesterday's"
    assert set(Path().iterdir()) == before
