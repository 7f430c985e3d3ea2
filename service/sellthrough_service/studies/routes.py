"""The /simulate, /calibrate and /backtest routes."""

from functools import partial

from fastapi import APIRouter, Request
from pydantic import Field

from sellthrough import (
    Backtest,
    Calibration,
    InputError,
    Parameters,
    Policy,
    Simulation,
    backtest,
    calibrate,
    simulate,
)
from sellthrough.errors import attempted
from sellthrough_service.files import FileReport
from sellthrough_service.pace import time_limit
from sellthrough_service.studies.points import Points, latest_points
from sellthrough_service.studies.requests import BacktestRequest, CalibrateRequest, SimulateRequest
from sellthrough_service.studies.routing import HistoryRoute, Sales
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for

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
        names, at_hand = [], []
        for index, strategy in enumerate(body.strategies):
            if strategy.policy != "fixed" and strategy.policy not in names:
                names.append(strategy.policy)
                try:
                    at_hand.append(await engine.policies.get(parameters, strategy.policy))
                except InputError as error:
                    raise error.within("strategies", index) from None

        def run(policies: list[Policy]) -> Simulation:
            limit = time_limit("paths", "paths or strategies", "simulate")
            solved = dict(zip(names, policies, strict=True))
            return simulate(parameters, body, solved=solved, progress=limit)

        async with engine.policies.holding(parameters, *names, at_hand=at_hand) as policies:
            return await engine.studies.run(partial(run, policies))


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
    limit = time_limit("history", "series, strategies or rungs", "backtest")
    return backtest(history, body, progress=limit)


router.include_router(_histories)
