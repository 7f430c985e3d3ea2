"""Routes that answer from stock counts: /price, /prices and /estimate."""

from functools import partial

from fastapi import Request, Response

from sellthrough import Estimate, InputError, estimate
from sellthrough.fields import Result
from sellthrough_service.pace import time_limit
from sellthrough_service.pricing.answering import Answer, answer
from sellthrough_service.pricing.answers import Price
from sellthrough_service.pricing.batch import pose_all
from sellthrough_service.pricing.questions import pose
from sellthrough_service.pricing.requests import EstimateRequest, PriceRequest, PricesRequest
from sellthrough_service.pricing.run import answer_all
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.problems import input_problem
from sellthrough_service.web.routing import engine_of, json_response, router_for

router = router_for("prices")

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
        question = pose(parameters, vars(body))
    else:
        question = await engine.pricing.run(partial(pose, parameters, vars(body)))
    policy = await engine.policies.get(parameters, question.policy)
    if parameters.members:  # It may take half a second, for which other prices must not wait.
        (found,) = await engine.pricing.run(partial(answer, policy, [question]))
        if isinstance(found, InputError):
            raise found
        return json_response(request, found)
    return json_response(request, await engine.queue.answer(policy, question))


@router.post("/prices", response_model=Prices)
async def prices(body: PricesRequest, request: Request) -> Response:
    """Prices for many products. An item that cannot be priced fails alone."""
    engine = engine_of(request)
    with engine.pricing.place():
        questions = await engine.pricing.run(partial(pose_all, body, engine.sets))
        limit = time_limit("items", "items or sets", "price")
        answers = await answer_all(questions, engine.policies.holding, engine.pricing, limit)
        return await engine.pricing.run(partial(_batch_response, request, answers))


@router.post("/estimate", operation_id="estimate")
async def estimate_level(body: EstimateRequest, request: Request) -> Estimate:
    """The demand level that a product's stock counts show."""
    engine = engine_of(request)
    parameters = body.find_set(engine.sets)
    job = partial(estimate, parameters, body.observations, method=body.method)
    return job() if len(body.observations) <= _FEW_COUNTS else await engine.pricing.run(job)


def _batch_response(request: Request, answers: list[Answer | InputError]) -> Response:
    items = [
        {"error": input_problem(one).model_dump()} if isinstance(one, InputError) else one
        for one in answers
    ]
    return json_response(request, {"items": items})
