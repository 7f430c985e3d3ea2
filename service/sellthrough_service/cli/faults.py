"""How a command fails: with one line for each fault, which names the option as it is typed."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from sellthrough_service.cli.outputs.terminal import plain

FAILED = 1
# 2 is Typer's, for a command line that cannot be read.
PARTLY_FAILED = 3


class Group(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # With no arguments, the "error" is the help.
        with _in_one_line() if args else nullcontext():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _in_one_line():
            return super().invoke(ctx)


@contextmanager
def _in_one_line() -> Iterator[None]:
    """Typer would put the usage and a hint before the cause."""
    try:
        yield
    except typer.TyperException as error:
        print(f"sellthrough: {plain(' '.join(error.format_message().split()))}", file=sys.stderr)
        raise typer.Exit(error.exit_code) from None


class Command(TyperCommand):
    """Its parameters are named as the fields that they fill, so an error's path finds its flag."""

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Exception as error:
            flags = {p.name: p.opts[0] for p in self.params if p.name and p.opts[0][0] == "-"}
            if not (causes := _causes(error, flags)):
                raise
            for cause in causes:
                print(f"sellthrough: {plain(cause)}", file=sys.stderr)
            raise typer.Exit(FAILED) from None


def _causes(error: Exception, flags: Mapping[str, str]) -> list[str]:
    from pydantic import ValidationError

    from sellthrough import InputError, SellthroughError
    from sellthrough.errors import as_input_error

    def named(fault: InputError) -> str:
        # The outermost field, or else the innermost: rules.ladder.endings has no flag --rules.
        for part in (*fault.path[:1], *reversed(fault.path)):
            if isinstance(part, str) and part in flags:
                return f"{flags[part]}: {fault.detail}"
        return str(fault)

    if isinstance(error, ValidationError):
        return [named(as_input_error(error))]
    if isinstance(error, InputError):
        return list(map(named, error.faults))
    return [str(error)] if isinstance(error, SellthroughError) else []
