"""The /simulate, /calibrate and /backtest routes."""

import time
from collections.abc import Callable
from functools import partial

from fastapi import APIRouter, Request
from pydantic import Field

from sellthrough import (
    Backtest,
    Calibration,
    InputError,
    Parameters,
    Simulation,
    backtest,
    calibrate,
    simulate,
)
from sellthrough.errors import attempted
from sellthrough_service.files import FileReport
from sellthrough_service.studies.points import Points, latest_points
from sellthrough_service.studies.requests import BacktestRequest, CalibrateRequest, SimulateRequest
from sellthrough_service.studies.routing import HistoryRoute, Sales
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for

MAX_BACKTEST_SECONDS = 300
# Long enough to tell a backtest's pace.
_TRIAL_SECONDS = 10

router = router_for("studies")
_histories = APIRouter(route_class=HistoryRoute, responses=documented(400, 413, 415, 422, 503))


class _WithMore(Calibration):
    sets: dict[str, Parameters] = Field(default_factory=dict)
    """Only with a `horizon`: a parameter set for each series, unless that is too long for it."""
    points: list[Points] = Field(default_factory=list)
    """Only if asked for: each series' latest rows, as they were read."""


class CalibrateAnswer(_WithMore):
    """A fit for each series."""

    file: FileReport | None
    """How the file was read. Null for JSON."""


class BacktestAnswer(Backtest):
    """Totals over the series that were replayed, and then each of them."""

    file: FileReport | None
    """How the file was read. Null for JSON."""


@router.post("/simulate", operation_id="simulate")
async def compare_strategies(body: SimulateRequest, request: Request) -> Simulation:
    """Compare pricing strategies on simulated demand."""
    engine = engine_of(request)
    parameters = body.find_set(engine.sets)
    with engine.studies.place():
        solved = {}
        for index, strategy in enumerate(body.strategies):
            if strategy.policy != "fixed":
                try:
                    solved[strategy.policy] = await engine.policies.get(parameters, strategy.policy)
                except InputError as error:
                    raise error.within("strategies", index) from None
        return await engine.studies.run(partial(simulate, parameters, body, solved=solved))


@_histories.post("/calibrate", operation_id="calibrate", response_model=CalibrateAnswer)
def fit_history(body: CalibrateRequest, history: Sales) -> Calibration:
    """Fit a parameter set to each series of past sales, sent as JSON or a file."""
    fits = calibrate(history, kind=body.kind, elasticity=body.elasticity)
    if not (body.points or body.horizon):
        return fits
    points = latest_points(history, body.points) if body.points else []
    made = {
        fit.id: attempted(fit.to_parameters, body.horizon) for fit in fits.series if body.horizon
    }
    sets = {name: one for name, one in made.items() if isinstance(one, Parameters)}
    if made and not sets:
        raise InputError(f"suits no series: {next(iter(made.values()))}", "horizon")
    return _WithMore(**dict(fits), points=points, sets=sets)


@_histories.post("/backtest", operation_id="backtest", response_model=BacktestAnswer)
def replay_history(body: BacktestRequest, history: Sales) -> Backtest:
    """Replay strategies on past sales, sent as JSON or a file."""
    return backtest(history, body, progress=time_limit("backtest"))


router.include_router(_histories)


def time_limit(
    command: str, clock: Callable[[], float] = time.monotonic
) -> Callable[[int, int], None]:
    """Stops work that is too long. Its cost depends on the fits, so cannot be foretold."""
    began = replays_began = clock()

    def check(done: int, total: int) -> None:
        nonlocal replays_began
        now = clock()
        if done == 0:
            replays_began = now
        spent = now - replays_began
        hopeless = spent > _TRIAL_SECONDS and spent * total > 2 * MAX_BACKTEST_SECONDS * done
        if done < total and (hopeless or now - began > MAX_BACKTEST_SECONDS):
            raise InputError(
                f"needs over the {MAX_BACKTEST_SECONDS} seconds allowed, with {done:,} of "
                f"{total:,} series done. Use fewer series, strategies or rungs, a shorter horizon, "
                f"or the command `sellthrough {command}`, which has no such limit",
                "history",
            )

    return check
