"""The /simulate route."""

from functools import partial

from fastapi import APIRouter, Request

from sellthrough import InputError, Simulation, simulate
from sellthrough_service.api.routing import BODY_PROBLEMS, JsonRoute, engine_of
from sellthrough_service.pricing.requests import SimulateRequest

router = APIRouter(route_class=JsonRoute, responses=BODY_PROBLEMS, tags=["studies"])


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
