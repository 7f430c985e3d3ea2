"""Past sales: a row for each series and time unit, held as columns."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError, Notice
from sellthrough.fields import LARGEST, SMALLEST, Array, Indices, Mask

MAX_ROWS = 5_000_000
MAX_FEATURES = 20
_LONGEST = 1_000_000

TimeUnit = Literal["hour", "day", "week", "month"]


class History:
    """The row at `t` covers the time from `t` to `t + 1`. A missing row is unknown, not zero.

    `stock` is what was left at the row's end. NaN is unknown; a row with no sales and no price
    takes the last price known. Rows that say nothing about demand are left out, and `warnings`
    counts them. The rest are kept by series, in order of first appearance, and then by time.
    """

    def __init__(
        self,
        *,
        t: ArrayLike,
        price: ArrayLike,
        sold: ArrayLike,
        series: Sequence[str] | None = None,
        stock: ArrayLike | None = None,
        features: Mapping[str, ArrayLike] | None = None,
        time_unit: TimeUnit | None = None,
    ) -> None:
        rows, features = np.size(t), features or {}
        if not 0 < rows <= MAX_ROWS:
            raise InputError(f"needs from 1 to {MAX_ROWS:,} rows", "history")
        if len(features) > MAX_FEATURES:
            raise InputError(f"may have {MAX_FEATURES} features at most", "history")
        self.time_unit = time_unit
        self.t = _column("t", t, rows)
        self.price, self.sold = _column("price", price, rows), _column("sold", sold, rows)
        self.stock = np.full(rows, np.nan) if stock is None else _column("stock", stock, rows)
        self.features = {name: _column(name, values, rows) for name, values in features.items()}
        codes: dict[str, int] = {}
        names = ["all"] * rows if series is None else series
        self.series: Indices = np.array([codes.setdefault(name, len(codes)) for name in names])
        """Each row's position in `ids`."""
        _column("series", self.series, rows)
        self.ids = tuple(map(str, codes))
        self.warnings: list[Notice] = []
        self._sort()
        self._clean()

    def __len__(self) -> int:
        return len(self.t)

    @property
    def starts(self) -> Indices:
        """Each series' first row, and then the number of rows. A series may have none."""
        return self.series.searchsorted(np.arange(len(self.ids) + 1))

    @property
    def sold_out(self) -> Mask:
        """Where demand was at least what was sold."""
        return np.equal(self.stock, 0)

    def each_series(self) -> Iterator[tuple[str, slice]]:
        for name, (first, end) in zip(self.ids, pairwise(self.starts.tolist()), strict=True):
            yield name, slice(first, end)

    def where(self, rows: Mask) -> Self:
        """Only these rows. `ids` stays as it is."""
        part = copy.copy(self)
        part._keep(rows)
        return part

    def _keep(self, rows: Mask | Indices) -> None:
        self.series, self.t = self.series[rows], self.t[rows]
        self.price, self.sold, self.stock = self.price[rows], self.sold[rows], self.stock[rows]
        self.features = {name: values[rows] for name, values in self.features.items()}

    def _sort(self) -> None:
        elapsed = self.t - np.fmin.reduce(self.t)
        if (odd := ~(np.abs(elapsed - np.rint(elapsed)) < 1e-6) | (elapsed > _LONGEST)).any():
            detail = f"rows must be whole time units apart, and within {_LONGEST:,} of each other"
            raise InputError(detail, "history", int(odd.argmax()), "t")
        self.t = self.t.min() + np.rint(elapsed)
        order = np.lexsort((self.t, self.series))
        self._keep(order)
        again = np.flatnonzero((np.diff(self.series) == 0) & (np.diff(self.t) == 0)) + 1
        for column in (self.price, self.sold, self.stock, *self.features.values()):
            same = np.isclose(column[again], column[again - 1], rtol=0, atol=0, equal_nan=True)
            if not same.all():
                detail = "differs from another row for this series and t: send their total"
                raise InputError(detail, "history", int(order[again[same.argmin()]]))
        self._leave_out("repeated_rows", "repeating another", np.isin(np.arange(len(self)), again))

    def _clean(self) -> None:
        known = np.where(self.price >= SMALLEST, np.arange(len(self)), 0)
        latest = np.maximum.accumulate(known)
        carried = np.isnan(self.price) & (self.sold == 0) & (self.series[latest] == self.series)
        self.price = np.where(carried, self.price[latest], self.price)
        self._leave_out("no_price", "with no price above 0", ~(self.price >= SMALLEST))
        self._leave_out("no_quantity", "not saying what was sold", np.isnan(self.sold))
        self._leave_out("returns_exceed_sales", "with negative sales", self.sold < 0)
        self._leave_out("negative_stock", "with negative stock", self.stock < 0)
        self._leave_out(
            "empty_shelf", "with no stock and no sales", self.sold_out & (self.sold == 0)
        )
        for name in self.features:
            self._leave_out(
                "no_feature", f"with no value for {name}", np.isnan(self.features[name])
            )

    def _leave_out(self, code: str, why: str, rows: Mask) -> None:
        if count := int(rows.sum()):
            detail = f"Left out {count:,} row{'s' * (count > 1)} {why}."
            self.warnings.append(Notice(code=code, detail=detail))
            self._keep(~rows)


def _column(name: str, values: ArrayLike, rows: int) -> Array:
    column = np.asarray(values)
    if column.shape != (rows,) or column.dtype.kind not in "biuf":
        raise InputError(f"must be {rows:,} numbers, one for each row", "history", name)
    if (huge := np.abs(column.astype(float)) > LARGEST).any():
        raise InputError(f"may be at most {LARGEST:g}", "history", int(huge.argmax()), name)
    return column.astype(float)
