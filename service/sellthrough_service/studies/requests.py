"""What a study is asked to do, with any sales history as JSON."""

from typing import Annotated, Any

import numpy as np
from pydantic import ConfigDict, Field, ValidatorFunctionWrapHandler, WrapValidator

from sellthrough import Elasticity, History, InputError, Replay, Scenario
from sellthrough.demand import FormulaKind
from sellthrough.fields import WHOLE, Array, Flag, Frozen, NonNegative, Positive, Signed
from sellthrough.history import MAX_FEATURES, TimeUnit
from sellthrough_service.pricing.requests import example
from sellthrough_service.sets.models import SetRequest

MAX_JSON_ROWS = 250_000


def _either(detail: str) -> WrapValidator:
    """One fault for a union, in place of one for each of its branches."""

    def validate(value: object, handler: ValidatorFunctionWrapHandler) -> Any:
        try:
            return handler(value)
        except ValueError:
            raise InputError(detail) from None

    return WrapValidator(validate)


_Name = Annotated[str, Field(strict=True, min_length=1, max_length=200)]
_Id = Annotated[
    _Name | Annotated[int, Field(strict=True), WHOLE],
    _either("must be a whole number, or text of 1 to 200 characters"),
]
_Feature = Annotated[Signed | Flag | None, _either("must be a number, true, false or null")]


class HistoryRow(Frozen):
    """What one series sold in one time unit."""

    series: _Id | None = None
    """The product, or product and store. Leave it out of every row if there is only one."""
    t: Signed
    """When the time unit starts. Rows are whole time units apart; a missing one is unknown."""
    price: Signed | None
    """The price charged. Null with no sales takes the last price known."""
    sold: Signed | None
    """Units sold. Null is unknown."""
    stock: Signed | None = None
    """Units left at the end. 0 marks a stock-out."""
    features: Annotated[dict[_Name, _Feature], Field(max_length=MAX_FEATURES)] | None = None
    """Other causes of sales, such as a promotion, by name. Every row must have the same names."""
    member: _Id | None = None
    """A size, a store or both. A series' members share its price, and each has its own stock."""
    category: _Id | None = None
    """Series that are alike. They learn first from each other."""
    list_price: Positive | None = None
    """The full price. By default the highest that stood on the shelf."""
    cost: NonNegative | None = None
    """What a unit cost to buy. It is sunk, and no part of the profit."""


HistoryRows = Annotated[
    list[HistoryRow], Field(min_length=1, max_length=MAX_JSON_ROWS, fail_fast=True)
]


class HistoryRequest(Frozen):
    history: HistoryRows
    """In any order."""
    time_unit: TimeUnit | None = None
    """The length of one row."""

    def to_history(self, field: str = "history") -> History:
        try:
            return self._history_of(getattr(self, field))
        except InputError as error:
            raise InputError(error.detail, field, *error.path[1:]) from None

    def _history_of(self, rows: list[HistoryRow]) -> History:
        named, names = rows[0].series is not None, (rows[0].features or {}).keys()
        for index, row in enumerate(rows):
            if (row.series is not None) != named:
                raise InputError("send it in every row, or in none", "history", index, "series")
            if (row.features or {}).keys() != names:
                detail = "must have the same names as in the first row: send 0, or null if unknown"
                raise InputError(detail, "history", index, "features")
        return History(
            series=[str(row.series) for row in rows] if named else None,
            t=_column([row.t for row in rows]),
            price=_column([row.price for row in rows]),
            sold=_column([row.sold for row in rows]),
            stock=_column([row.stock for row in rows]),
            features={n: _column([(row.features or {})[n] for row in rows]) for n in names},
            time_unit=self.time_unit,
            member=[_text(row.member) for row in rows],
            category=[_text(row.category) for row in rows],
            list_price=_column([row.list_price for row in rows]),
            cost=_column([row.cost for row in rows]),
        )


def _text(name: str | int | None) -> str:
    return "" if name is None else str(name)


def _column(values: list[float | None]) -> Array:
    return np.array(values, dtype=float)


_PRICES = [10, 8, 10, 12, 9, 10, 8, 12, 10, 9, 12, 8, 10, 9, 12, 10]
_SOLD = [203, 310, 189, 141, 236, 214, 287, 128, 196, 259, 137, 305, 192, 248, 126, 207]
_ROWS: list[Any] = [
    {"t": t, "price": price, "sold": sold}
    for t, (price, sold) in enumerate(zip(_PRICES, _SOLD, strict=True))
]


class Fitting(Frozen):
    kind: FormulaKind = "exponential"
    """The demand curve to fit."""
    elasticity: Elasticity | None = None
    """What is believed before the data; {} is a typical one. With it, prices need not change."""
    horizon: Positive | None = None
    """Time units left to sell in. With it, the answer has whole `sets`, seasons included."""
    points: Annotated[int, Field(strict=True, ge=0, le=10_000), WHOLE] = 0
    """How many of each series' latest rows to send back. Fewer, if all would pass 200,000."""


class CalibrateRequest(Fitting, HistoryRequest):
    """Past sales to fit."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"history": _ROWS}]})


class BacktestRequest(Replay, HistoryRequest):
    """Past sales, and the strategies to run on their later part."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"history": _ROWS, "initial_stock": 900}]}
    )


class SimulateRequest(Scenario, SetRequest):
    """Strategies to compare, on the same random paths of demand."""

    model_config = example(paths=2000, seed=1, world={"volatility": 0.2})
