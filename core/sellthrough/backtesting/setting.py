"""The selling period that a backtest poses. None of it reads the values in later rows."""

import math
from typing import Literal, NamedTuple

import numpy as np

from sellthrough.backtesting.replay import Replay
from sellthrough.calibration.results import Fit
from sellthrough.errors import InputError
from sellthrough.fields import Array
from sellthrough.history import History
from sellthrough.ladder import rungs_of
from sellthrough.parameters import Parameters
from sellthrough.rules import MAX_REVIEWS, Rules

_FITTED_SHARE = 0.7
_RUNGS = 11


class Window(NamedTuple):
    """One for all series, so that what they learn from each other cannot hold the future."""

    start: float
    horizon: int

    @property
    def times(self) -> Array:
        return self.start + np.arange(self.horizon, dtype=float)


class Setting(NamedTuple):
    parameters: Parameters
    stock_source: Literal["given", "counted", "expected"]


def choose_window(history: History, plan: Replay) -> Window:
    times, counts = np.unique(history.t, return_counts=True)
    if len(times) < 2:
        why = " ".join(notice.detail for notice in history.warnings)
        raise InputError(f"needs usable rows at two times or more. {why}".strip(), "history")
    first, last = float(times[0]), float(times[-1])
    if plan.start is None:
        enough = counts.cumsum().searchsorted(_FITTED_SHARE * len(history) - 1e-9)
        start = float(times[min(enough + 1, len(times) - 1)])
    else:
        start = first + math.ceil(plan.start - first - 1e-6)
    if not first < start <= last:
        raise InputError(f"must be after {first:.15g} and at most {last:.15g}", "start")
    left = round(last - start) + 1
    if plan.horizon and plan.horizon > left:
        raise InputError(f"the history ends {left:,} time units after start", "horizon")
    return Window(start, plan.horizon or min(left, MAX_REVIEWS))


def pose(fit: Fit, earlier: History, window: Window, plan: Replay) -> Setting:
    """The parameter set that one series' earlier rows lead to."""
    fitted = fit.parameters
    baselines = {effect.name: np.array(effect.baseline) for effect in fit.effects}
    weekdays = fit.multiplier(window.times, baselines)
    source: Literal["given", "counted", "expected"]
    if plan.initial_stock:
        source, stock = "given", plan.initial_stock
    elif earlier.stock[-1] > 0:
        source, stock = "counted", float(earlier.stock[-1])
    else:
        recent = fitted.demand.rate(earlier.price[-window.horizon :])
        source, stock = "expected", float(recent.mean() * weekdays.sum())
    if fitted.whole_units and source != "given":
        stock = max(round(stock), 1)
    rules = plan.rules or Rules(ladder=_even_ladder(fit, plan))
    unseen = window.start - fit.diagnostics.end
    parameters = fit.to_parameters(
        window.horizon,
        initial_stock=stock,
        initial_uncertainty=math.hypot(
            fitted.initial_uncertainty, fitted.volatility * math.sqrt(max(unseen, 0))
        ),
        seasonality=weekdays.tolist() if fit.weekly_pattern else None,
        review_every=plan.review_every,
        rules=rules,
        disposal_cost=plan.disposal_cost,
        min_price=plan.min_price or 0,
        max_price=plan.max_price or rungs_of(rules.ladder)[0],
    )
    return Setting(parameters, source)


def _even_ladder(fit: Fit, plan: Replay) -> tuple[float, ...]:
    seen = fit.parameters.prices_seen
    low = seen.min if plan.min_price is None else plan.min_price
    high = plan.max_price or seen.max
    if low > high:
        detail = f"is beyond the prices seen, {seen.min:g} to {seen.max:g}: give both limits"
        raise InputError(detail, "max_price" if plan.max_price else "min_price")
    between = (float(f"{price:.6g}") for price in np.linspace(low, high, _RUNGS)[1:-1])
    return tuple(sorted({p for p in (low, *between, high) if p > 0 and low <= p <= high}))
