"""Past sales: a row for each series and time unit, held as columns."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from sellthrough.errors import InputError, Notice
from sellthrough.fields import LARGEST, SMALLEST, Array, Indices, Mask
from sellthrough.history.facts import first_names, full_prices, highest, is_charged
from sellthrough.history.groups import Labels, firsts, group, repeats
from sellthrough.history.totals import Rows, rolled_up

MAX_ROWS = 5_000_000
MAX_MEMBER_ROWS = 15_000_000
MAX_FEATURES = 20
_LONGEST = 1_000_000

TimeUnit = Literal["hour", "day", "week", "month"]


class History:
    """The row at `t` covers the time from `t` to `t + 1`. A missing row is unknown, not zero.

    `stock` is what was left at the row's end. NaN is unknown; a row with no sales and no price
    takes the last price known. Rows that say nothing about demand are left out, and `warnings`
    counts them. The rest are kept by series, in order of first appearance, and then by time.

    The `member`s of a series, such as its sizes or stores, share its price. Their rows are added
    up, stocks too. `category`, `list_price` and `cost` are given by row, and kept by series.
    """

    def __init__(
        self,
        *,
        t: ArrayLike,
        price: ArrayLike,
        sold: ArrayLike,
        series: Sequence[str] | Labels | None = None,
        stock: ArrayLike | None = None,
        features: Mapping[str, ArrayLike] | None = None,
        time_unit: TimeUnit | None = None,
        member: Sequence[str] | Labels | None = None,
        category: Sequence[str | None] | Labels | None = None,
        list_price: ArrayLike | None = None,
        cost: ArrayLike | None = None,
    ) -> None:
        size, features = np.size(t), features or {}
        most = MAX_ROWS if member is None else MAX_MEMBER_ROWS
        if not 0 < size <= most:
            raise InputError(f"needs from 1 to {most:,} rows", "history")
        if len(features) > MAX_FEATURES:
            raise InputError(f"may have {MAX_FEATURES} features at most", "history")
        self.time_unit = time_unit
        self.warnings: list[Notice] = []
        names = _labels("series", series, size, "all")
        members = _labels("member", member, size, "")
        self.ids = tuple(names.names)
        self.member_names = tuple(members.names)
        start, elapsed = _elapsed(_column("t", t, size))
        columns = [_column(name, values, size) for name, values in features.items()]
        rows = Rows(
            series=names.codes,
            member=members.codes,
            t=elapsed,
            price=_column("price", price, size),
            sold=_column("sold", sold, size),
            stock=_column("stock", stock, size),
            features=np.array(columns).reshape(len(columns), size).T,
        )
        self.category = first_names(_labels("category", category, size, ""), names)
        """For each series. Empty if it has none."""
        self.list_price = highest(_column("list_price", list_price, size), names)
        self.cost = highest(_column("cost", cost, size), names)
        if (unlisted := np.isnan(self.list_price)).any():
            self.list_price[unlisted] = full_prices(rows.price, names)[unlisted]

        rows = self._in_order(rows)
        self.origin = start
        self.members = rows
        """Each member's own rows, with `t` counted from `origin`. `where` leaves them all."""
        if len(members.names) > 1:
            self._warn("negative_stock", "Took {} with negative stock as empty.", rows.stock < 0)
            rows = rolled_up(rows)
        if len(rows.t) > MAX_ROWS:
            raise InputError(f"may have {MAX_ROWS:,} rows once members are added up", "history")
        self.series = rows.series
        """Each row's position in `ids`."""
        self.t: Array = start + rows.t.astype(float)
        self.price = rows.price
        self.sold = rows.sold.copy()
        self.stock = rows.stock.copy()
        self.features = dict(zip(features, rows.features.T.copy(), strict=True))
        self.on_sale: Array = np.broadcast_to(1.0, len(self.t))
        """The share of each row's demand that the members with stock could meet, once fitted."""
        self._clean()
        self.rows_left_out = len(rows.t) - len(self)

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

    def where(self, rows: Mask | slice) -> Self:
        """Only these rows. `ids` stays as it is."""
        part = copy.copy(self)
        part._keep(rows)
        return part

    def before(self, t: float) -> Self:
        """As it was known then: without the members' later rows, too."""
        part = self.where(self.t < t)
        part.members = self.members.take(self.members.t + self.origin < t - 0.5)
        return part

    def repriced(self, factors: Array) -> Self:
        """With each series' prices times its factor. A list price among them goes with them."""
        if (factors == 1).all():
            return self
        part = copy.copy(self)
        part.price = self.price * factors[self.series]
        is_own = is_charged(self.list_price, highest(self.price, Labels(self.ids, self.series)))
        part.list_price = self.list_price * np.where(is_own, factors, 1)
        part.members = self.members._replace(
            price=self.members.price * factors[self.members.series]
        )
        return part

    def _keep(self, rows: Mask | slice) -> None:
        self.series, self.t = self.series[rows], self.t[rows]
        self.price, self.sold, self.stock = self.price[rows], self.sold[rows], self.stock[rows]
        self.on_sale = self.on_sale[rows]
        self.features = {name: values[rows] for name, values in self.features.items()}

    def _in_order(self, rows: Rows) -> Rows:
        slot = group(rows.series, rows.member, rows.t)
        if (slot[1:] > slot[:-1]).all():
            return rows
        first = firsts(slot)
        again = np.flatnonzero(repeats(slot))
        for column in (rows.price, rows.sold, rows.stock, *rows.features.T):
            same = np.isclose(column[again], column[first[slot[again]]], 0, 0, equal_nan=True)
            if not same.all():
                detail = "differs from another row for this series and t: send their total"
                raise InputError(detail, "history", int(again[same.argmin()]))
        self._warn("repeated_rows", "Left out {} repeating another.", np.ones(len(again), bool))
        return rows.take(first)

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
        if rows.any():
            self._warn(code, f"Left out {{}} {why}.", rows)
            self._keep(~rows)

    def _warn(self, code: str, detail: str, rows: Mask) -> None:
        if count := int(rows.sum()):
            detail = detail.replace("{}", f"{count:,} row{'s' * (count > 1)}", 1)
            self.warnings.append(Notice(code=code, detail=detail))


def _elapsed(t: Array) -> tuple[float, Indices]:
    """The first time, and each row's whole time units since."""
    start = float(np.fmin.reduce(t))
    elapsed = t - start
    whole = np.rint(elapsed)
    elapsed -= whole
    if (odd := ~((elapsed < 1e-6) & (elapsed > -1e-6)) | (whole > _LONGEST)).any():
        detail = f"rows must be whole time units apart, and within {_LONGEST:,} of each other"
        raise InputError(detail, "history", int(odd.argmax()), "t")
    del elapsed
    return start, whole.astype(np.int64)


def _labels(
    name: str, given: Sequence[str | None] | Labels | None, rows: int, default: str
) -> Labels:
    if given is None:
        return Labels([default], np.zeros(rows, np.int64))
    if len((labels := Labels.of(given)).codes) != rows:
        raise InputError(f"must be {rows:,} names, one for each row", "history", name)
    return labels


def _column(name: str, values: ArrayLike | None, rows: int) -> Array:
    if values is None:
        return np.broadcast_to(np.nan, rows)
    column = np.asarray(values)
    if column.shape != (rows,) or column.dtype.kind not in "biuf":
        raise InputError(f"must be {rows:,} numbers, one for each row", "history", name)
    column = column.astype(float, copy=False)
    if (huge := (column > LARGEST) | (column < -LARGEST)).any():
        raise InputError(f"may be at most {LARGEST:g}", "history", int(huge.argmax()), name)
    return column
