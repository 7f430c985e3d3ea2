"""What a command shows. Results go to stdout; warnings, notes and progress go to stderr."""

import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

Cell = str | float | None
# What could move the cursor, start a line or an escape, or turn the rest of a line around.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NAMED_IN_A_WARNING = 3


def plain(text: str) -> str:
    """Text that a terminal will show, and not obey."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def number(value: float) -> str:
    """A price point, such as 19.995, is shown in full. Others keep four digits or more."""
    size = abs(value)
    for decimals in (0, 2, 3, 4):
        if size < 1e11 and round(value, decimals) == value:
            return f"{value:z,.{decimals}f}"
    if 1e4 <= size < 1e15:
        return f"{value:,.0f}"
    if not 1e-4 <= size < 1e4:
        return f"{value:.4g}"
    return f"{value:,.{max(2, 3 - math.floor(math.log10(size)))}f}"


def percent(share: float | None, decimals: int = 1) -> str | None:
    return None if share is None else f"{share:z.{decimals}%}"


def count(many: int, noun: str) -> str:
    return f"{many:,} {noun}{'' if many == 1 else 's'}"


def show(text: str = "") -> None:
    encoding = sys.stdout.encoding
    print(plain(text).encode(encoding, "backslashreplace").decode(encoding))


def show_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def show_table(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], *, ends_in_text: bool = False
) -> None:
    """Never wrapped or cut to the window, so no figure loses a digit."""
    lines = [[_text(cell) for cell in row] for row in (header, *rows)]
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        if ends_in_text:
            gaps[-1] = ""
        rest = (gap + cell for gap, cell in zip(gaps[1:], line[1:], strict=True))
        show("  ".join([line[0] + gaps[0], *rest]))


def show_facts(facts: dict[str, Cell]) -> None:
    """A line for each that is known."""
    width = max(map(len, facts))
    for name, value in facts.items():
        if value is not None:
            show(f"{name:{width}}  {_text(value)}")


def _text(cell: Cell) -> str:
    return "-" if cell is None else plain(cell) if isinstance(cell, str) else number(cell)


def note(text: str) -> None:
    sys.stdout.flush()  # so that the two streams stay in order in one log
    print(plain(text), file=sys.stderr)


def warn(details: Iterable[str]) -> None:
    for detail in details:
        note(f"warning: {detail}")


def warn_of_each(noun: str, warnings: Iterable[tuple[str, str, str]]) -> None:
    """From (name, code, detail), a line for each code: a catalogue may earn one 1,000 times."""
    by_code: dict[str, dict[str, str]] = {}
    for name, code, detail in warnings:
        by_code.setdefault(code, {}).setdefault(name, detail)
    for code, details in by_code.items():
        warn_of_many(noun, list(details), code, next(iter(details.values())))


def warn_of_many(noun: str, names: Sequence[object], code: str, first_detail: str) -> None:
    line = f"{noun} {names[0]}: {first_detail}"
    if others := ", ".join(map(str, names[1 : 1 + _NAMED_IN_A_WARNING])):
        unnamed = len(names) - 1 - _NAMED_IN_A_WARNING
        line += f" (Also {code} for {others}{f' and {unnamed:,} more' if unnamed > 0 else ''}.)"
    warn([line])


@contextmanager
def progress(work: str) -> Iterator[Callable[[int, int], None]]:
    """A bar and a clock, on a terminal only. Yields a function of the work done and its total."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    with Progress(
        work,
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task(work, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
