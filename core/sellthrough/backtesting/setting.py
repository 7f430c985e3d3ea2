"""The selling period that a backtest poses. Of later rows it reads only the range of prices."""

import math
from typing import Literal, NamedTuple

import numpy as np

from sellthrough.backtesting.replay import Replay
from sellthrough.calibration.results import Fit, fields_from
from sellthrough.errors import InputError
from sellthrough.fields import Array
from sellthrough.history import History
from sellthrough.parameters import MAX_TOTAL_VOLATILITY, Parameters, PriceSpan
from sellthrough.parameters.ladder import rungs_of
from sellthrough.parameters.rules import MAX_REVIEWS, Rules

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
        enough = int(counts.cumsum().searchsorted(_FITTED_SHARE * len(history) - 1e-9))
        start = float(times[min(enough + 1, len(times) - 1)])
    else:
        start = first + math.ceil(plan.start - first - 1e-6)
    if not first < start <= last:
        raise InputError(f"must be after {first:.15g} and at most {last:.15g}", "start")
    left = round(last - start) + 1
    if plan.horizon and plan.horizon > left:
        raise InputError(f"the history ends {left:,} time units after start", "horizon")
    return Window(start, plan.horizon or min(left, MAX_REVIEWS))


def solvable(window: Window, fits: list[Fit]) -> Window:
    """Shortened, if its horizon is too long for the volatility of more than a tenth of the fits."""
    longest = sorted(map(_longest_horizon, fits))[len(fits) // 10]
    return window._replace(horizon=min(window.horizon, longest))


def _longest_horizon(fit: Fit) -> int:
    return max(math.ceil((MAX_TOTAL_VOLATILITY / max(fit.parameters.volatility, 0.01)) ** 2) - 1, 1)


def pose(fit: Fit, earlier: History, charged: Array, window: Window, plan: Replay) -> Setting:
    """The set that one series' earlier rows lead to. `charged` has the window's real prices."""
    fitted = fit.parameters
    if window.horizon > (longest := _longest_horizon(fit)):
        detail = f"may be at most {longest} for a volatility of {fitted.volatility:.3g}"
        raise InputError(detail, "horizon")
    motion = fit.to_parameters(window.horizon).motion
    season = fit.season(window.times)
    source: Literal["given", "counted", "expected"]
    if plan.initial_stock:
        source, stock = "given", plan.initial_stock
    elif earlier.stock[-1] > 0:
        source, stock = "counted", float(earlier.stock[-1])
    else:
        recent = fitted.demand.rate(earlier.price[-window.horizon :])
        levels = np.exp(
            motion.trend(np.arange(0.5, window.horizon, dtype=float), fitted.volatility)
        )
        source, stock = "expected", float(recent.mean() * (season * levels).sum())
    if fitted.whole_units and source != "given":
        stock = max(round(stock), 1)
    rules = plan.rules or Rules(ladder=_even_ladder(np.append(earlier.price, charged), plan))
    fields = fields_from(
        fit,
        window.start,
        window.horizon,
        initial_stock=stock,
        review_every=plan.review_every,
        rules=rules,
        disposal_cost=plan.disposal_cost,
        min_price=plan.min_price or 0,
        max_price=plan.max_price or rungs_of(rules.ladder)[0],
    )
    return Setting(Parameters(**fields), source)


def smoothed(parameters: Parameters, usual_price: float) -> Parameters | None:
    """The set with counting taken as more noise, if that makes it a hundred times quicker to solve.

    A change cost or a target needs as large a programme as whole units do, so nothing is saved.
    """
    rules = parameters.rules
    if not parameters.whole_units or parameters.target or (rules and rules.change_cost):
        return None
    counting = 1 / max(float(parameters.curve.rate(usual_price)), 1e-6)
    noise = math.sqrt(math.log(math.exp(parameters.sales_noise**2) + counting))
    return parameters.replace(whole_units=False, sales_noise=min(noise, 2.0))


def _even_ladder(charged: Array, plan: Replay) -> tuple[float, ...]:
    """Over all that the shop charged, so that a strategy is as free as the shop was."""
    seen = PriceSpan(min=charged.min(), max=charged.max())
    low = seen.min if plan.min_price is None else plan.min_price
    high = plan.max_price or seen.max
    if low > high:
        detail = f"is beyond the prices seen, {seen.min:g} to {seen.max:g}: give both limits"
        raise InputError(detail, "max_price" if plan.max_price else "min_price")
    between = (float(f"{price:.6g}") for price in np.linspace(low, high, _RUNGS)[1:-1])
    return tuple(sorted({p for p in (low, *between, high) if p > 0 and low <= p <= high}))
