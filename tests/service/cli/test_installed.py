"""The installed command, and the options that it declares without the models."""

import re
import sys
from typing import get_args

import pytest
from typer.main import get_command

from sellthrough.demand import FormulaKind
from sellthrough.estimation import Method
from sellthrough.policies import PolicyName
from sellthrough_service.cli import app
from sellthrough_service.cli.inputs import sales
from sellthrough_service.files import SalesOptions
from sellthrough_service.files.options import CountOptions
from tests.service.running import run


def test_help_loads_nothing_heavy():
    result = run(sys.executable, "-X", "importtime", "-c", _MAIN, "calibrate", "--help")
    assert "--date-order" in result.stdout
    assert not re.findall(r"\| +(numpy|pydantic|fastapi|rich|yaml)$", result.stderr, re.MULTILINE)


_MAIN = "from sellthrough_service.cli import main; main()"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--colour", "No such option: --colour"),
        ("prize", "Did you mean 'price'?"),
        ("price --t soon", "'--t': 'soon'"),
        ("price --policy best", "'--policy'"),
        ("calibrate", "Missing argument 'FILE'"),
    ],
)
def test_a_command_line_that_cannot_be_read_gets_one_line(shell, line, cause):
    [said] = shell(line, status=2).stderr.splitlines()
    assert said.startswith("sellthrough: ")
    assert cause in said


def test_the_bare_command_shows_its_help(shell):
    assert "\nCommands:\n" in shell("", status=2).output


def test_every_option_of_the_reader_has_a_flag():
    assert {*sales.OPTIONS, "list_price"} == SalesOptions.model_fields.keys()


@pytest.mark.parametrize("command", ["price", "estimate", "calibrate", "backtest"])
def test_the_choices_are_those_of_the_models(command):
    models = {"policy": PolicyName, "method": Method, "kind": FormulaKind}
    for option in get_command(app).commands[command].params:
        if choices := getattr(option.type, "choices", None):
            kind = models.get(option.name)
            fields = SalesOptions.model_fields | CountOptions.model_fields
            kind = kind or get_args(fields[option.name].annotation)[0]
            assert set(choices) == set(get_args(kind))
