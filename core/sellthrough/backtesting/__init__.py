"""Replaying a real history: what strategies would have earned, and how well sales were foreseen."""

from collections import Counter
from functools import partial
from typing import NamedTuple

import numpy as np

from sellthrough.backtesting.forecasts import Track, score, summarise
from sellthrough.backtesting.replay import Replay
from sellthrough.backtesting.results import (
    Backtest,
    Earnings,
    Forecasts,
    SeriesBacktest,
    StrategyEarnings,
)
from sellthrough.backtesting.setting import Window, choose_window, pose, solvable
from sellthrough.backtesting.trading import DOUBTS, Trading
from sellthrough.calibration import calibrate
from sellthrough.calibration.results import Fit, Refusal
from sellthrough.calibration.rivals import RIVALS, rival_prices
from sellthrough.errors import InputError, Notice, attempted
from sellthrough.fields import Array
from sellthrough.history import History
from sellthrough.history.facts import full_prices, highest
from sellthrough.history.groups import Labels
from sellthrough.mapping import Map, Progress

_RESTS_ON_ELASTICITY = Notice(
    code="rests_on_elasticity",
    detail="The strategies' prices were never charged, so their profit rests on the fitted "
    "elasticity: see profit_range, which allows for its standard error but not for a wrong "
    "curve or a cause of sales that the history lacks. The forecast errors need no such trust.",
)
_STOCK_ASSUMED = (
    "No stock was given or counted, so it is what the fit expects to sell at recent prices. The "
    "real prices were not set to clear that stock, which favours the strategies."
)


class _Replayed(NamedTuple):
    result: SeriesBacktest
    profits: Array
    """For each strategy and each of the three elasticities."""


def backtest(
    history: History,
    plan: Replay | None = None,
    *,
    progress: Progress | None = None,
    map: Map = map,
) -> Backtest:
    """Fit the earlier rows, and replay the rest. Raises `InputError` if no series can be replayed.

    `progress` is told how many series are done, and of how many. `map` runs their replays, and may
    do so in other processes. The fit stays in this one, since series learn from each other.
    """
    plan, progress = plan or Replay(), progress or (lambda done, total: None)
    window = choose_window(history, plan)
    history = _as_known(history, window)
    earlier = history.before(window.start)
    try:
        calibration = calibrate(earlier, kind=plan.kind, elasticity=plan.elasticity)
    except InputError as error:
        detail = f"in the rows before t = {window.start:.15g}: {error.detail}"
        raise InputError(detail, *error.path) from None
    if plan.horizon is None:
        window = solvable(window, calibration.series)
    history.features[RIVALS] = rival_prices(history)
    # A slice serves as well as a mask, and does not pass over the whole history for each series.
    rows = {name: history.where(part) for name, part in history.each_series()}
    for own in rows.values():
        # Or every job would carry the names of all the series, and their members' rows.
        own.ids = ()
        own.members = history.members.take(slice(0))
    fits = [fit for fit in calibration.series if rows[fit.id].t[-1] >= window.start]
    scores = score([Track(fit, rows[fit.id], window.start) for fit in fits])
    accuracy = {fit.id: summarise(own) for fit, own in zip(fits, scores, strict=True)}

    later = {fit.id: fit for fit in fits if _within(rows[fit.id], window)}
    jobs = ((fit, rows[name], accuracy[name]) for name, fit in later.items())
    outcomes = iter(map(partial(attempted, _replay, window, plan), jobs))
    replayed, refused, faults = [], list(calibration.refused), []
    for done, fit in enumerate(calibration.series):
        progress(done, len(calibration.series))
        if fit.id not in later:
            detail = f"There are no rows in the {window.horizon} time units from start."
            refused.append(Refusal(id=fit.id, code="no_later_rows", detail=detail))
        elif isinstance(outcome := next(outcomes), InputError):
            faults.append(outcome)
            refused.append(Refusal(id=fit.id, code="cannot_be_priced", detail=str(outcome)))
        else:
            replayed.append(outcome)
    progress(len(calibration.series), len(calibration.series))
    if not replayed:
        raise _nothing_replayed(faults)

    series = [one.result for one in replayed]
    real, strategies = _totals(series, np.sum([one.profits for one in replayed], axis=0))
    return Backtest(
        start=window.start,
        horizon=window.horizon,
        time_unit=history.time_unit,
        real=real,
        strategies=strategies,
        forecasts=summarise(*scores),
        series=series,
        refused=refused,
        warnings=[
            _RESTS_ON_ELASTICITY,
            *_shared_doubts(series),
            *dict.fromkeys(history.warnings + calibration.warnings),
        ],
    )


def _as_known(history: History, window: Window) -> History:
    """A copy, without a list price that only a later row showed."""
    known, earlier = history.where(slice(None)), history.where(history.t < window.start)
    shown = full_prices(earlier.price, Labels(history.ids, earlier.series))
    is_stated = history.list_price > highest(history.price, Labels(history.ids, history.series))
    known.list_price = np.where(is_stated | np.isnan(shown), history.list_price, shown)
    return known


def _within(rows: History, window: Window) -> History:
    return rows.where((rows.t >= window.start) & (rows.t < window.start + window.horizon - 0.5))


def _replay(window: Window, plan: Replay, job: tuple[Fit, History, Forecasts | None]) -> _Replayed:
    fit, rows, forecasts = job
    later = _within(rows, window)
    parameters, source = pose(fit, rows.where(rows.t < window.start), later.price, window, plan)
    trading = Trading(fit, parameters, later, window)
    runs = [trading.run(strategy) for strategy in plan.strategies]
    assumed = [Notice(code="stock_assumed", detail=_STOCK_ASSUMED)] * (source == "expected")
    result = SeriesBacktest(
        id=fit.id,
        parameters=parameters,
        stock_source=source,
        elasticity=fit.diagnostics.elasticity,
        elasticity_interval=trading.elasticity_interval,
        real=trading.real(),
        strategies=[run.path for run in runs],
        forecasts=forecasts,
        warnings=assumed
        + trading.warnings(runs, is_our_ladder=not (plan.rules or plan.min_price))
        + fit.warnings,
    )
    return _Replayed(result, np.array([run.profits for run in runs]))


def _nothing_replayed(faults: list[InputError]) -> InputError:
    if not faults:
        return InputError("no series has both a fit before it and rows after it", "start")
    fault = faults[0]
    if fault.path and fault.path[0] in Replay.model_fields:
        return fault
    return InputError(f"no series can be priced. For the first, {fault}", "history")


def _totals(
    series: list[SeriesBacktest], profits: Array
) -> tuple[Earnings, list[StrategyEarnings]]:
    stocks = [one.parameters.initial_stock or 0 for one in series]
    shares = [[path.sell_through for path in (one.real, *one.strategies)] for one in series]
    really_sold, *sold = np.average(shares, axis=0, weights=stocks)
    real = Earnings(profit=sum(one.real.profit for one in series), sell_through=really_sold)
    return real, [
        StrategyEarnings(
            policy=path.policy,
            estimator=path.estimator,
            profit=worlds[0],
            profit_range=(worlds.min(), worlds.max()),
            sell_through=share,
        )
        for path, worlds, share in zip(series[0].strategies, profits, sold, strict=True)
    ]


def _shared_doubts(series: list[SeriesBacktest]) -> list[Notice]:
    """The replay's own doubts, once each, since they bear on the totals too."""
    own = {*DOUBTS.values(), _STOCK_ASSUMED}
    counts = Counter(notice for one in series for notice in one.warnings if notice.detail in own)
    return [
        Notice(code=notice.code, detail=f"{notice.detail} ({count:,} of {len(series):,} series)")
        for notice, count in counts.items()
    ]
