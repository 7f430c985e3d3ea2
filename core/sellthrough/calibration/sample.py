"""The rows and series of a history that can be fitted, and how each is to be read."""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.calibration.mix import Mix
from sellthrough.calibration.results import Refusal
from sellthrough.calibration.rivals import rival_prices
from sellthrough.calibration.silences import sudden_silences
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import History
from sellthrough.history.groups import Labels, group

# Above this many units a row, being whole adds little to the noise.
_SMALL = 30
# Up to this share of rows, zeros among large sales are taken for faults in the record.
_FEW_ZEROS = 0.05
# A weekday is closed if it sold nothing in this many weeks, and chance does not explain it.
_CLOSED_WEEKS, _BY_CHANCE = 3, 2e-3
# Over fewer periods, rivals' prices make forecasts worse. So they do above this correlation.
_RIVAL_PERIODS, _ALIKE = 26, 0.6
_FEW_DELIVERIES = 0.1
_FEWEST_PURCHASES = 5
_A_YEAR = {"hour": 365.25 * 24, "day": 365.25, "week": 365.25 / 7, "month": 12}
# Time grows with rows times slots, and memory with series times coefficients times slots.
_MOST_SLOTS = 260
_MOST_CELLS = 10_000_000


class Seasons(NamedTuple):
    """For a range that is being cleared, with the series of earlier seasons beside its own."""

    is_past: Mask
    share_a_clock: bool
    """False if the past's rows were merely put before the others."""


class Sample:
    """Arrays have an entry for each series that sold something, or for each row of `history`."""

    def __init__(self, given: History, seasons: Seasons | None = None) -> None:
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
        self.mix = Mix(given)
        self.places: Indices = np.flatnonzero(sells)
        """Each series' position in the history that was given."""
        self.is_past = seasons.is_past[sells] if seasons else np.zeros(len(self.places), bool)
        self._has_a_calendar = not seasons or seasons.share_a_clock
        self.history = given.where(sells[given.series])
        self.history.on_sale = self.mix.on_sale[sells[given.series]]
        self.history.series = (np.cumsum(sells) - 1)[self.history.series]
        self.ids = self.history.ids = tuple(np.array(given.ids, dtype=object)[sells])
        self.list_price = self.history.list_price = given.list_price[sells]
        self.history.category = tuple(np.array(given.category, dtype=object)[sells])
        self.category_names, self.category = Labels.of(self.history.category)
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
        self.launch = history.t[self.starts[:-1]]
        """Since the first row of its season."""
        for season in filter(np.any, (self.is_past, ~self.is_past)):
            self.launch[season] -= self.launch[season].min()
        self.opening_stock = self._opening_stocks()
        """NaN unless a series runs down one purchase, whose size is then the buyer's forecast."""
        self._divide_time()
        self._find_seasons()
        price, age = self.centred(np.log(history.price)), self.centred(self.age)
        self.is_a_markdown = bool(
            price @ age < -0.6 * math.sqrt(price @ price * (age @ age)) - 1e-9
        )
        """Whether the prices fell as time passed."""
        runs_down = np.isfinite(self.opening_stock)[history.series].mean() > 0.5
        self.is_clearance = bool(seasons or self.is_a_markdown or runs_down)
        self.usual_rivals: Array | None = None
        """For each series, the mean of its rivals' prices, if they are the last of `features`."""
        if not self.is_clearance and np.ptp(history.t) >= _RIVAL_PERIODS - 1:
            self._add_rivals(price)

    @property
    def weekday(self) -> Indices:
        return self.weekday_at(self.history.t)

    def weekday_at(self, t: Array) -> Indices:
        return np.asarray(np.rint(t - self._origin) % 7, dtype=np.int64)

    def total(self, values: Array | Mask) -> Array:
        return np.bincount(self.history.series, values, len(self.ids)).astype(float)

    def mean(self, values: Array | Mask) -> Array:
        return self.total(values) / np.bincount(self.history.series)

    def centred(self, values: Array) -> Array:
        return values - self.mean(values)[self.history.series]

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
        paused, stopped = sudden_silences(history)
        is_zero = (history.sold == 0) & ~paused
        many_zeros = self.mean(is_zero) > _FEW_ZEROS
        small = self.mean(history.sold < _SMALL) > 0.5
        self.is_counts = (self.mean(history.sold % 1 == 0) >= 0.9) & (small | many_zeros)
        odd = paused | (is_zero & ~stopped & ~(self.is_counts | many_zeros)[history.series])
        self.odd_zeros = self.total(odd)
        self.has_stopped = self.total(stopped) > 0
        self.is_stop = (stopped & ~np.roll(stopped, 1))[~odd]
        """The row at which a series stops selling. That tells its level, and nothing else."""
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
        self.scales: Array = columns.std(axis=1)
        self.features: Array = (columns.T - self.baselines) / self.scales

    def _add_rivals(self, own: Array) -> None:
        """Unless they move with the series' own, whose effect they would then take."""
        is_known = np.isfinite(prices := rival_prices(self.history))
        usual = self.total(np.nan_to_num(prices)) / self.total(is_known).clip(1)
        prices = np.nan_to_num(prices - usual[self.history.series])
        if prices.std() > 1e-3 and own @ prices < _ALIKE * math.sqrt(own @ own * (prices @ prices)):
            self.usual_rivals = usual
            self.scales = np.append(self.scales, prices.std())
            self.features = np.column_stack((self.features, prices / prices.std()))

    def _opening_stocks(self) -> Array:
        history, first = self.history, self.starts[:-1]
        before = history.stock + history.sold
        delivered = (before - np.roll(history.stock, 1)).clip(0)
        delivered[first] = 0
        runs_down = (self.total(delivered) <= _FEW_DELIVERIES * before[first]) & (before[first] > 0)
        return np.where(runs_down & (runs_down.sum() >= _FEWEST_PURCHASES), before[first], np.nan)

    def _find_seasons(self) -> None:
        """A series that comes back after a long break starts to age again, from a new level."""
        t, a_year = self.history.t, _A_YEAR[self.history.time_unit or "week"]
        self.opens_season = np.diff(t, prepend=t[0]) > max(a_year / 4, 4)
        self.opens_season[self.starts[:-1]] = True
        opened = np.maximum.accumulate(np.where(self.opens_season, np.arange(len(t)), 0))
        self.age: Array = t + 0.5 - t[opened]
        """The middle of each row, on a clock that reads 0 where its season begins."""

    def _divide_time(self) -> None:
        """Into slots for the shared moves: a row each, unless there would be too many."""
        history, unit = self.history, self.history.time_unit
        a_year = _A_YEAR[unit or "week"]
        self.pace = math.sqrt(_A_YEAR["week"] / a_year)
        """How far demand wanders in a row, over how far it does in a week."""
        period = group(np.rint(history.t - self._origin).astype(np.int64))
        periods = int(period.max()) + 1
        has_a_year = unit not in (None, "hour") and periods >= 0.95 * a_year
        self.year = a_year if has_a_year and self._has_a_calendar else None
        room = _MOST_CELLS // (
            len(self.ids) * (5 + len(self.feature_names) + 7 * self.may_be_daily)
        )
        most = min(max(room, 8), _MOST_SLOTS) if len(self.ids) > 1 or self.year else 1
        self.slot = period // math.ceil(periods / most)
        self.slot_times = np.bincount(self.slot, history.t) / np.bincount(self.slot)
