"""From the bytes of a Parquet file to its columns."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sellthrough import InputError
from sellthrough_service.files.limits import Limits
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.numbers import Cell, as_cell
from sellthrough_service.files.tables.table import Table


def parquet_table(content: bytes, limits: Limits) -> Table:
    import pyarrow as pa
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(pa.BufferReader(content))
        groups = [about.row_group(i) for i in range(about.num_row_groups)]
        limits.check(sum(abs(group.num_rows) for group in groups), about.num_columns)
        chunks = (group.column(i) for group in groups for i in range(group.num_columns))
        if sum(abs(chunk.total_uncompressed_size) for chunk in chunks) > limits.unpacked_bytes:
            raise InputError(f"the file unpacks to more than {limits.unpacked_bytes // 2**20} MiB")
        schema = about.schema.to_arrow_schema()
        names = [field.name for field in schema if not pa.types.is_nested(field.type)]
        # As dictionaries, or one long text in every row would fill the memory.
        file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=names)
        read = file.read(list(dict.fromkeys(names)), use_threads=False)
        read.validate(full=True)
        numbers = np.arange(read.num_rows) + 2
        named = zip(read.column_names, read.columns, strict=True)
        return Table([Column(name, *encoded(values), numbers) for name, values in named], numbers)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError, KeyError):
        raise InputError("the Parquet file is damaged: save it again, or as CSV") from None


def encoded(values: Any) -> tuple[list[Cell], NDArray[Any]]:
    """An Arrow column's different cells, and each row's position among them."""
    import pyarrow as pa

    if pa.types.is_timestamp(values.type):
        values = values.cast(pa.timestamp("us", values.type.tz), safe=False)
    if pa.types.is_float32(values.type):  # 19.99 must not become 19.989999771.
        values = values.cast(pa.string()).cast(pa.float64())
    whole = values.dictionary_encode().unify_dictionaries().combine_chunks()
    cells = whole.dictionary.to_pylist()
    if not pa.types.is_string(whole.dictionary.type):
        cells = list(map(as_cell, cells))
    codes = whole.indices.cast(pa.int32()).fill_null(len(cells)).to_numpy()
    return [*("" if cell is None else cell for cell in cells), ""], codes
