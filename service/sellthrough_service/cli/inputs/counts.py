"""A file of one product's stock counts."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from sellthrough import InputError, Observation
from sellthrough.errors import as_input_error
from sellthrough.state.record import MAX_OBSERVATIONS
from sellthrough_service.cli.inputs.reading import blaming, find_columns, table_of

_OBSERVATIONS = TypeAdapter(list[Observation])


@contextmanager
def counts_from(path: Path, typed: Mapping[str, Any]) -> Iterator[list[Observation]]:
    """A fault that is found in them within the block is told by its row in the file."""
    table = table_of(path, typed, Observation.model_fields)

    def at_its_row(error: InputError) -> InputError:
        match error.path:
            case ("observations", int(index), *field):
                column = f", column {field[0]}" if field else ""
                return InputError(f"{path}: row {table.row_numbers[index]}{column}: {error.detail}")
            case ("observations",):
                return InputError(f"{path}: {error.detail}")
        return error

    with blaming(path):
        if len(table) > MAX_OBSERVATIONS:
            raise InputError(f"may have {MAX_OBSERVATIONS:,} counts at most")
        for required in ("t", "s"):
            table.heading(required)
        headings = find_columns(table, Observation.model_fields)
        columns = [
            table.numbers(heading, flags=field == "promotion").tolist()
            for field, heading in headings.items()
        ]
    rows = [
        {field: cell for field, cell in zip(headings, row, strict=True) if not math.isnan(cell)}
        for row in zip(*columns, strict=True)
    ]
    for row in rows:
        row["promotion"] = bool(row.get("promotion"))
    try:
        observations = _OBSERVATIONS.validate_python(rows)
    except ValidationError as error:
        raise at_its_row(as_input_error(error).within("observations")) from None
    try:
        yield observations
    except InputError as error:
        raise at_its_row(error) from None
