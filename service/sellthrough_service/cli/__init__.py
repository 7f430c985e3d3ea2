"""The `sellthrough` command. Commands import what they need when they run, so --help is quick."""

import os
import signal
from importlib.metadata import version
from typing import Annotated

import typer

from sellthrough_service.cli.commands.backtest import backtest
from sellthrough_service.cli.commands.calibrate import calibrate
from sellthrough_service.cli.commands.estimate import estimate
from sellthrough_service.cli.commands.openapi import openapi
from sellthrough_service.cli.commands.plan import plan
from sellthrough_service.cli.commands.price import price
from sellthrough_service.cli.commands.serve import serve
from sellthrough_service.cli.commands.simulate import simulate
from sellthrough_service.cli.faults import Command, Group
from sellthrough_service.machine import limit_threads

app = typer.Typer(
    cls=Group,
    help="Prices for stock that must sell by a date.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        print(version("sellthrough"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


for _command in (plan, price, estimate, simulate, calibrate, backtest, serve, openapi):
    app.command(cls=Command)(_command)


def main() -> None:
    if os.getpid() == 1:  # In a container, a signal that has no handler would be ignored.
        signal.signal(signal.SIGTERM, lambda number, _: os._exit(128 + number))
    limit_threads()
    app()
