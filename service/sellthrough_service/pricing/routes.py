"""Routes that answer from stock counts: /price, /prices and /estimate."""

from functools import partial

from fastapi import APIRouter, Request, Response

from sellthrough import Estimate, InputError, estimate
from sellthrough.fields import Result
from sellthrough_service.pricing.answers import Price
from sellthrough_service.pricing.batch import Batch
from sellthrough_service.pricing.positions import locate
from sellthrough_service.pricing.requests import EstimateRequest, PriceRequest, PricesRequest
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.problems import input_problem
from sellthrough_service.web.routing import BODY_PROBLEMS, JsonRoute, engine_of, json_response

router = APIRouter(route_class=JsonRoute, responses=BODY_PROBLEMS, tags=["prices"])

# Estimating from more counts than this would hold up the event loop.
_FEW_COUNTS = 10


class Prices(Result):
    items: list[Price | Failure]
    """In the order of the request."""


@router.post("/price", response_model=Price)
async def price(body: PriceRequest, request: Request) -> Response:
    """The price to charge now for one product."""
    engine = engine_of(request)
    parameters = body.find_set(engine.sets)
    if len(body.observations or ()) <= _FEW_COUNTS:
        position = locate(parameters, body)
    else:
        position = await engine.pricing.run(partial(locate, parameters, body))
    policy = await engine.policies.get(parameters, body.policy or "optimal")
    return json_response(await engine.queue.answer(policy, position))


@router.post("/prices", response_model=Prices)
async def prices(body: PricesRequest, request: Request) -> Response:
    """Prices for many products. An item that cannot be priced fails alone."""
    engine = engine_of(request)
    with engine.pricing.place():
        batch = await engine.pricing.run(partial(Batch, body, engine.sets))
        for group in batch.groups:
            try:
                policy = await engine.policies.get(group.parameters, group.policy)
            except InputError as error:
                batch.fail(group, error)
            else:
                await engine.pricing.run(partial(batch.price, group, policy))
        return await engine.pricing.run(partial(_batch_response, batch))


@router.post("/estimate", operation_id="estimate")
async def estimate_level(body: EstimateRequest, request: Request) -> Estimate:
    """The demand level that a product's stock counts show."""
    engine = engine_of(request)
    parameters = body.find_set(engine.sets)
    job = partial(estimate, parameters, body.observations, method=body.method)
    return job() if len(body.observations) <= _FEW_COUNTS else await engine.pricing.run(job)


def _batch_response(batch: Batch) -> Response:
    items = [
        {"error": input_problem(result).model_dump()} if isinstance(result, list) else result
        for result in batch.results
    ]
    return json_response({"items": items})
