"""A file of one product's stock counts."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from sellthrough import InputError, Observation
from sellthrough.errors import as_input_error
from sellthrough_service.cli.inputs.reading import blaming, content_of, note_columns
from sellthrough_service.cli.options import given
from sellthrough_service.cli.outputs import terminal
from sellthrough_service.files.counts import read_counts
from sellthrough_service.files.limits import LOCAL
from sellthrough_service.files.options import CountOptions

_OBSERVATIONS = TypeAdapter(list[Observation])


@contextmanager
def counts_from(
    path: Path, typed: Mapping[str, Any], horizon: float
) -> Iterator[list[Observation]]:
    """A fault that is found in them within the block is told by its row in the file."""
    with blaming(path):
        file = read_counts(content_of(path), CountOptions(**given(**typed)), horizon, limits=LOCAL)
    note_columns(file.columns, file.unused_columns)
    terminal.warn(notice.detail for notice in file.warnings)

    def at_its_row(error: InputError) -> InputError:
        match error.path:
            case ("observations", int(index), *field):
                column = f", column {file.columns.get(str(field[0]), field[0])}" if field else ""
                return InputError(f"{path}: row {file.rows[index]}{column}: {error.detail}")
            case ("observations",):
                return InputError(f"{path}: {error.detail}")
        return error

    try:
        observations = _OBSERVATIONS.validate_python(file.counts)
    except ValidationError as error:
        raise at_its_row(as_input_error(error).within("observations")) from None
    try:
        yield observations
    except InputError as error:
        raise at_its_row(error) from None
