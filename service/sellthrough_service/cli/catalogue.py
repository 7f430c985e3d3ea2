"""`sellthrough price FILE`, from the file to the exit status."""

import io
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typer

from sellthrough_service.cli.chunks import Item, Outcome, price_chunk, split
from sellthrough_service.cli.faults import FAILED, PARTLY_FAILED
from sellthrough_service.cli.inputs.products import COLUMNS, cells_of, csv_rows, requests_from
from sellthrough_service.cli.inputs.reading import blaming, table_of
from sellthrough_service.cli.inputs.sets import Sets
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.cli.outputs.saving import save
from sellthrough_service.files import Table, write_csv


def price_file(
    path: Path,
    typed: Mapping[str, Any],
    defaults: Item,
    sets: Sets,
    output: Path | None,
    *,
    as_json: bool,
) -> None:
    table = table_of(path, typed, COLUMNS)
    # An answer takes several times the memory of its written form, so only that is kept.
    written: dict[int, Any] = {}
    warnings: list[tuple[str, str, str]] = []
    failures: dict[int, str] = {}

    def keep(outcomes: Mapping[int, Outcome]) -> None:
        for index, outcome in outcomes.items():
            written[index] = _json_of(outcome) if as_json else cells_of(outcome)
            if isinstance(outcome, list):
                failures[index] = str(outcome[0])
            else:
                row = str(table.row_numbers[index])
                warnings.extend((row, w["code"], w["detail"]) for w in outcome["warnings"])

    with blaming(path):
        items, unreadable = requests_from(table, defaults, sets.named)
    keep(unreadable)
    with terminal.progress("Pricing") as advance:
        for outcomes in map(price_chunk, split(items, sets.named)):
            keep(outcomes)
            advance(len(written), len(table))
    _deliver(_json(written) if as_json else _csv(table, written), output)
    terminal.warn_of_each("row", warnings)
    if failures:
        first = min(failures)
        terminal.note(
            f"sellthrough: {len(failures):,} of {terminal.count(len(table), 'row')} failed. "
            f"Row {table.row_numbers[first]}: {failures[first]}"
        )
        raise typer.Exit(FAILED if len(failures) == len(table) else PARTLY_FAILED)


def _json_of(outcome: Outcome) -> str:
    if isinstance(outcome, list):
        from sellthrough_service.api.problems import input_problem

        return json.dumps({"error": input_problem(outcome).model_dump()})
    return json.dumps(outcome)


def _json(written: Mapping[int, str]) -> str:
    return '{"items": [\n' + ",\n".join(written[index] for index in sorted(written)) + "\n]}\n"


def _csv(table: Table, written: Mapping[int, Any]) -> str:
    text = io.StringIO(newline="")
    # The CSV may be shown in a terminal, now or later.
    rows = (
        [terminal.plain(cell) if isinstance(cell, str) else cell for cell in row]
        for row in csv_rows(table, written)
    )
    write_csv(rows, text)
    return text.getvalue()


def _deliver(text: str, output: Path | None) -> None:
    if output:
        save(output, text.encode(), "output")
    else:
        sys.stdout.buffer.write(text.encode())
