"""A plan's rows as they are stored: an Arrow stream, with the names as JSON in its metadata.

Everything goes by name, so that a later version may add to it.
"""

import datetime
import zlib
from collections.abc import Sequence
from itertools import repeat
from typing import Any, TypeVar

import numpy as np
import orjson
import pyarrow as pa
from pydantic import PlainSerializer

from sellthrough.history.totals import Rows
from sellthrough_service.files.products import Listed
from sellthrough_service.plans.season import Clock, SeasonRows, Shelf

Row = TypeVar("Row", Shelf, Listed)

_COLUMNS = ("member", "t", "price", "sold", "stock")
_FACTS = ("list_price", "cost")
BY_NAME = PlainSerializer(lambda fields: fields._asdict(), dict[str, Any], when_used="json")
"""For a named tuple in a model that is stored."""


def pack_season(season: SeasonRows) -> bytes:
    rows = season.rows
    columns = {name: getattr(rows, name) for name in _COLUMNS}
    columns |= dict(zip(_FACTS, season.facts.T, strict=True))
    columns |= {f"feature {i}": column for i, column in enumerate(rows.features.T)}
    about = {
        "shelves": _as_columns(season.shelves, Shelf._fields),
        "features": season.features,
        "clock": season.clock._asdict(),
    }
    table = pa.table(columns, metadata={"about": zlib.compress(orjson.dumps(about), 1)})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(
        sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")
    ) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def unpack_season(content: bytes) -> SeasonRows:
    table = pa.ipc.open_stream(content).read_all()
    about = orjson.loads(zlib.decompress(table.schema.metadata[b"about"]))
    columns = {name: table[name].to_numpy().copy() for name in table.column_names}
    size, features, clock = len(table), about["features"], about["clock"]
    shelves = about["shelves"] | {"skus": list(map(tuple, about["shelves"]["skus"]))}
    by_row = np.array([columns[f"feature {i}"] for i in range(len(features))])
    ends_at = clock["ends_at"] and datetime.datetime.fromisoformat(clock["ends_at"])
    return SeasonRows(
        shelves=_as_rows(shelves, Shelf),
        rows=Rows(
            series=np.zeros(size, np.int64),
            features=by_row.reshape(len(features), size).T,
            **{name: columns[name] for name in _COLUMNS},
        ),
        facts=np.column_stack([columns[name] for name in _FACTS]),
        features=features,
        clock=Clock(clock["unit"], clock["end"], ends_at),
    )


def pack_products(rows: list[Listed]) -> bytes:
    return zlib.compress(orjson.dumps(_as_columns(rows, Listed._fields)), 1)


def unpack_products(content: bytes | None) -> list[Listed]:
    return _as_rows(orjson.loads(zlib.decompress(content)), Listed) if content else []


def _as_columns(rows: Sequence[Row], fields: Sequence[str]) -> dict[str, list[Any]]:
    return {name: [row[place] for row in rows] for place, name in enumerate(fields)}


def _as_rows(columns: dict[str, list[Any]], kind: type[Row]) -> list[Row]:
    each = (
        columns[name] if name in columns else repeat(kind._field_defaults[name])
        for name in kind._fields
    )
    return list(map(kind, *each))
