"""How each series' demand divides among its members.

In a period a member sells Poisson(share · own factor · the series' demand) while it has stock. That
demand is left free, so only the members' sales beside each other's count. A share comes from the
member's opening stock and from how the same member sells in other series, first those of its
category. The own factors are gamma, with one spread for all.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import gammaln

from sellthrough.calibration.presence import Presence
from sellthrough.checkpoint import checkpoint
from sellthrough.fields import Array, Indices, Mask
from sellthrough.history import History
from sellthrough.history.groups import Labels, group
from sellthrough.history.shelves import Shelves
from sellthrough.parameters.members import Members

_ROUNDS = 12
_SPREADS = np.geomspace(0.05, 1.5, 16)
_USUAL_SPREAD = 0.35
# Enough to tell the spread from.
_SOME_SHELVES = 10_000
# A name in fewer series could not be told from their own factors.
_FEWEST_SERIES = 4
_LEAST_ON_SALE = 1e-3


class Stocked(NamedTuple):
    """The members of one series that have stock at its end."""

    names: list[str]
    shares: Array
    """Of the demand of all its members."""
    spread: float
    """How well those are known."""

    def members(self) -> Members:
        shares = (self.shares / self.shares.sum()).clip(1e-9, 1).tolist()
        return Members(shares=dict(zip(self.names, shares, strict=True)), spread=self.spread)


class _Cause(NamedTuple):
    """Log shares gain `column` times the effect of the shelf's group."""

    groups: Indices
    column: Array
    doubt: float
    """The standard deviation of what is believed of an effect."""


class Mix:
    """Arrays have an entry for each of `shelves`."""

    def __init__(self, history: History) -> None:
        self._history = history
        rows = history.members
        self.shelves = shelves = Shelves(rows)
        self._starts = shelves.series.searchsorted(np.arange(len(history.ids) + 1))
        self._sizes = np.diff(self._starts)[shelves.series]
        self.shares = self.expected_shares = 1 / self._sizes
        """With each member's own factor, and without."""
        self.spread = _USUAL_SPREAD
        self._shapes = np.full(len(shelves), self.spread**-2)
        self.on_sale = history.on_sale
        self.has_vanished = np.zeros(len(shelves), bool)
        if self._sizes.max() > 1:
            self._fit(Presence(history, rows, shelves))

    def of_series(self, series: int) -> slice:
        return slice(self._starts[series], self._starts[series + 1])

    def stocked(self, series: int) -> Stocked:
        """All of them, if none is known to have any."""
        own = self.of_series(series)
        closing = self.shelves.closing[own]
        kept = closing > 0 if (closing > 0).any() else np.ones(len(closing), bool)
        shares = self.shares[own][kept]
        names = [self._history.member_names[i] for i in self.shelves.member[own][kept].tolist()]
        # What their factors have in common is in the series' level.
        among = shares / shares.sum()
        variance = among @ (1 / self._shapes[own][kept]) * (1 - among @ among)
        return Stocked(names, shares, math.sqrt(max(variance, 0)))

    def _fit(self, presence: Presence) -> None:
        series, sold = self.shelves.series, presence.shelf_sales
        self.has_vanished = presence.has_vanished
        causes = self._causes()
        effects = [np.zeros(cause.groups.max() + 1) for cause in causes]
        bought = causes[0].column
        # In a typical period's sales, so that no series' running total drowns another's.
        unit = np.maximum(self._per_series(sold) / np.diff(self._history.starts).clip(1), 1e-9)
        logs = 0.7 * bought
        self.shares = self._normalised(np.exp(logs))
        for turn in range(_ROUNDS):
            checkpoint()
            demand = presence.period_sales / presence.by_period(self.shares).clip(_LEAST_ON_SALE)
            presence.time_sell_outs(self.shares, demand)
            exposure = presence.by_shelf(demand / unit[self._history.series]) * unit[series]
            for cause, effect in zip(causes, effects, strict=True):
                means = self._rescaled(self._normalised(np.exp(logs)) * exposure, sold)
                step = self._step(cause, effect, means, sold)
                effect += step
                logs += cause.column * step[cause.groups]
            self.expected_shares = self._normalised(np.exp(logs))
            means = self._rescaled(self.expected_shares * exposure, sold)
            if turn % 3 == 1:
                self.spread = self._likely_spread(means, sold)
            self._shapes = self.spread**-2 + sold
            factors = self._shapes / (self.spread**-2 + means)
            self.shares = self._normalised(self.expected_shares * factors)
        self.on_sale = presence.by_period(self.shares).clip(_LEAST_ON_SALE, 1)

    def _causes(self) -> list[_Cause]:
        shelves = self.shelves
        logs = np.log(shelves.opening.clip(0.5))
        is_known = np.isfinite(logs)
        mean = self._per_series(np.nan_to_num(logs)) / self._per_series(is_known).clip(1)
        bought = np.nan_to_num(logs - mean[shelves.series]).clip(-10, 10)
        causes = [_Cause(np.zeros(len(shelves), np.int64), bought, 0.4)]
        category = Labels.of(self._history.category).codes[shelves.series]
        named = [(shelves.member, 0.7), (group(category, shelves.member), 0.2)]
        for groups, doubt in named[: 1 + bool(category.any())]:
            is_common = np.bincount(groups)[groups] >= _FEWEST_SERIES
            causes.append(_Cause(groups, is_common * (self._sizes > 1) * 1.0, doubt))
        return causes

    def _step(self, cause: _Cause, effect: Array, means: Array, sold: Array) -> Array:
        """Of Fisher scoring, for negative binomial sales."""
        weight = cause.column / (1 + means * self.spread**2)
        pull = np.bincount(cause.groups, weight * (sold - means)) - effect / cause.doubt**2
        precision = np.bincount(cause.groups, weight * cause.column * means) + cause.doubt**-2
        return np.asarray(pull / precision).clip(-1, 1)

    def _rescaled(self, means: Array, sold: Array) -> Array:
        """So that each series' own factors are 1 on average."""
        for _ in range(2):
            weight = 1 / (1 + means * self.spread**2)
            seen, due = (self._per_series(weight * units) + 1e-9 for units in (sold, means))
            means = means * (seen / due)[self.shelves.series]
        return means

    def _likely_spread(self, means: Array, sold: Array) -> float:
        series = self.shelves.series
        used = (self._sizes > 1) & (series % (len(series) // _SOME_SHELVES + 1) == 0)
        series, means, sold = series[used], means[used], sold[used]
        evidence = -(np.log(_SPREADS / _USUAL_SPREAD) ** 2)
        for i, shape in enumerate(_SPREADS**-2):
            each = gammaln(shape + sold) - gammaln(shape) - sold * math.log(shape)
            each -= (shape + sold) * np.log1p(means / shape)
            # Each series' own scale was fitted too, and has hidden part of the spread.
            known = np.bincount(series, means / (1 + means / shape))
            evidence[i] += each.sum() - np.log(known[known > 0]).sum() / 2
        # Between the nodes, the logarithm of the chance is smooth where the chance is not.
        logs = np.log(_SPREADS)
        fine = np.linspace(logs[0], logs[-1], 200)
        smooth = CubicSpline(logs, evidence)(fine)
        return math.exp(np.average(fine, weights=np.exp(smooth - smooth.max())))

    def _per_series(self, values: Array | Mask) -> Array:
        return np.bincount(self.shelves.series, values, len(self._history.ids)).astype(float)

    def _normalised(self, weights: Array) -> Array:
        return np.asarray(weights / self._per_series(weights)[self.shelves.series])
