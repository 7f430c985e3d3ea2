"""A plan's rows as they are stored: an Arrow stream, with the names as JSON in its metadata."""

import datetime
import zlib
from typing import Any

import numpy as np
import orjson
import pyarrow as pa

from sellthrough.history.totals import Rows
from sellthrough_service.files.products import Listed
from sellthrough_service.plans.season import Clock, SeasonRows, Shelf

_COLUMNS = ("member", "t", "price", "sold", "stock")


def pack_season(season: SeasonRows) -> bytes:
    rows = season.rows
    columns = {name: getattr(rows, name) for name in _COLUMNS}
    columns |= dict(zip(("list_price", "cost"), season.facts.T, strict=True))
    columns |= {f"feature {i}": column for i, column in enumerate(rows.features.T)}
    about = {"shelves": season.shelves, "features": season.features, "clock": season.clock}
    table = pa.table(columns, metadata={"about": zlib.compress(orjson.dumps(about, list), 1)})
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(
        sink, table.schema, options=pa.ipc.IpcWriteOptions(compression="zstd")
    ) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def unpack_season(content: bytes) -> SeasonRows:
    table = pa.ipc.open_stream(content).read_all()
    about = orjson.loads(zlib.decompress(table.schema.metadata[b"about"]))
    member, t, price, sold, stock, list_price, cost, *features = (
        column.to_numpy().copy() for column in table.columns
    )
    unit, end, ends_at = about["clock"]
    by_row = np.array(features).reshape(len(features), len(t)).T
    return SeasonRows(
        shelves=[Shelf(one[0], one[1], tuple(one[2]), *one[3:]) for one in about["shelves"]],
        rows=Rows(np.zeros(len(t), np.int64), member, t, price, sold, stock, by_row),
        facts=np.column_stack((list_price, cost)),
        features=about["features"],
        clock=Clock(unit, end, ends_at and datetime.datetime.fromisoformat(ends_at)),
    )


def pack_products(rows: list[Listed]) -> bytes:
    return zlib.compress(orjson.dumps(rows, list), 1)


def unpack_products(content: bytes | None) -> list[Listed]:
    rows: list[Any] = orjson.loads(zlib.decompress(content)) if content else []
    return [Listed(*row) for row in rows]
