"""The rows and series of a history that can be fitted, and how each is to be read."""

import numpy as np

from sellthrough.calibration.results import Refusal
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import History

# Above this many units a row, being whole adds little to the noise.
_SMALL = 30
# Up to this share of rows, zeros among large sales are taken for faults in the record.
_FEW_ZEROS = 0.05
# A weekday is closed if it sold nothing in this many weeks, and chance does not explain it.
_CLOSED_WEEKS, _BY_CHANCE = 3, 2e-3


class Sample:
    """Arrays have an entry for each series that sold something, or for each row of `history`."""

    def __init__(self, given: History) -> None:
        sells = np.bincount(given.series, given.sold > 0, len(given.ids)) > 0
        detail = "Nothing was sold in its usable rows, so there is no demand to fit."
        self.refused = [
            Refusal(id=name, code="no_sales", detail=detail)
            for name, sold in zip(given.ids, sells, strict=True)
            if not sold
        ]
        if not sells.any():
            causes = " ".join(notice.detail for notice in given.warnings)
            raise InputError(
                f"has no row with both a price and a sale. {causes}".strip(), "history"
            )
        self.history = given.where(sells[given.series])
        self.history.series = (np.cumsum(sells) - 1)[self.history.series]
        self.ids = self.history.ids = tuple(np.array(given.ids, dtype=object)[sells])
        self.end = self.history.t[self.history.starts[1:] - 1] + 1
        self.may_be_daily = given.time_unit in (None, "day") and np.ptp(given.t) >= 13
        self._origin = given.t.min()
        self.closed_days = self._closed_days()
        self.history = self.history.where(~self.closed_days[self.history.series, self.weekday])
        self._sort_out_zeros()

        history = self.history
        self.starts, self.mean_sold = history.starts, self.mean(history.sold)
        ends = (end.reduceat(history.price, self.starts[:-1]) for end in (np.minimum, np.maximum))
        self.price_range = np.column_stack(tuple(ends))
        self.reference_price = self.mean(history.price).clip(*self.price_range.T)
        self.warnings: list[Notice] = []
        self._scale_features()

    @property
    def weekday(self) -> Indices:
        return self.weekday_at(self.history.t)

    @property
    def age(self) -> Array:
        """The middle of each row, on a clock that reads 0 at its series' end."""
        return np.asarray(self.history.t + 0.5 - self.end[self.history.series])

    def weekday_at(self, t: Array) -> Indices:
        return np.asarray(np.rint(t - self._origin) % 7, dtype=np.int64)

    def total(self, values: Array | Mask) -> Array:
        return np.bincount(self.history.series, values, len(self.ids)).astype(float)

    def mean(self, values: Array | Mask) -> Array:
        return self.total(values) / np.bincount(self.history.series)

    def _closed_days(self) -> Mask:
        history = self.history
        sold = np.bincount(history.series * 7 + self.weekday, history.sold, 7 * len(self.ids))
        weeks = (self.end - history.t[history.starts[:-1]]) / 7
        # The chance that an open day would have sold nothing in all those weeks.
        selling = self.total(history.sold > 0) / (sold.reshape(-1, 7) > 0).sum(axis=1)
        steady = (weeks >= _CLOSED_WEEKS) & (
            (1 - selling / (weeks + 1)).clip(0) ** weeks < _BY_CHANCE
        )
        return np.asarray((sold.reshape(-1, 7) == 0) & (steady & self.may_be_daily)[:, None])

    def _sort_out_zeros(self) -> None:
        history = self.history
        many_zeros = self.mean(history.sold == 0) > _FEW_ZEROS
        small = self.mean(history.sold < _SMALL) > 0.5
        self.is_counts = (self.mean(history.sold % 1 == 0) >= 0.9) & (small | many_zeros)
        odd = (history.sold == 0) & ~(self.is_counts | many_zeros)[history.series]
        self.odd_zeros = self.total(odd)
        self.history = history.where(~odd)

    def _scale_features(self) -> None:
        """In standard deviations from a baseline, so that one prior suits any unit."""
        varying = {}
        for name, values in self.history.features.items():
            if np.ptp(values) > 0:
                varying[name] = values
            else:
                detail = f"The feature {name} never changes, so it was left out."
                self.warnings.append(Notice(code="constant_feature", detail=detail))
        self.feature_names = list(varying)
        columns = np.array(list(varying.values())).reshape(len(varying), len(self.history))
        self.baselines = np.where((columns == 0).any(axis=1), 0, columns.mean(axis=1))
        self.scales = columns.std(axis=1)
        self.features = (columns.T - self.baselines) / self.scales
