"""Routes that make decisions, and that read and check the log."""

import re
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from functools import partial
from typing import Annotated

from fastapi import Depends, Header, Query, Request, Response
from pydantic import ConfigDict, Field
from pydantic.json_schema import SkipJsonSchema

from sellthrough import InputError, Parameters
from sellthrough.fields import Frozen, Positive, Result, Signed
from sellthrough.policies import PolicyName
from sellthrough_service.counts.models import CountRequest
from sellthrough_service.db.paging import TimePaging
from sellthrough_service.db.schema import new_id
from sellthrough_service.decisions import queries as log
from sellthrough_service.decisions.deciding import Case, decide
from sellthrough_service.decisions.models import Decision, Market
from sellthrough_service.engine import Engine
from sellthrough_service.pricing.requests import UNCHECKED
from sellthrough_service.products.times import TimeText, local
from sellthrough_service.web import batches
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.names import (
    EntryId,
    ProductId,
    ProductName,
    id_of,
    product_id,
)
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, refuse_query
from sellthrough_service.web.stored import (
    MAX_ITEMS,
    respond,
    routers,
)

with_body, without_body = routers("decisions")
_KEY = "^[ -~]{1,255}$"


class DecisionRequest(Frozen):
    """When a price is wanted for, and what the set needs that no count shows."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"at": "2026-10-12T08:00"}]})

    at: TimeText | None = None
    """An ISO 8601 time, or a date for the start of that day. By default, now."""
    current_disposal_cost: Signed | None = None
    """What disposing of a unit would cost now, for `cost_volatility`."""
    current_sensitivity: Positive | None = None
    """The multiplier on q2, for `sensitivity_volatility`: now, and at every count."""

    def question(self, product: str, defaults: "DecisionRequest | None" = None) -> log.Question:
        given = dict(defaults or ()) | {name: value for name, value in self if value is not None}
        return log.Question(product, given.get("at"), Market(*map(given.get, Market._fields)))


class ProductDecision(DecisionRequest):
    """One product of a batch."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"product": "coat-1"}]})

    product: ProductName
    """The product's id."""


class DecisionsRequest(DecisionRequest):
    """Many products. The fields beside `items` are their defaults."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"at": "2026-10-12", "items": [{"product": "coat-1"}]}]}
    )

    items: Annotated[list[Annotated[ProductDecision, UNCHECKED]], Field(max_length=MAX_ITEMS)]
    """The products to price."""


class DecisionResults(Result):
    items: list[Decision | Failure]
    """In the order of the request."""


class Decisions(Result):
    items: list[Decision]
    next: str | None
    """The `cursor` to send for the next page. Null at the end."""


class Recomputation(Result):
    """A logged decision, made again from what was known then."""

    same_price: bool
    logged: Decision
    recomputed: Decision
    parameters: Parameters
    """The product's set as it was."""
    observations: list[CountRequest]
    """The product's counts as they were, some of which may since have been withdrawn."""


async def _idempotent(
    key: Annotated[
        Annotated[str, Field(pattern=_KEY)] | SkipJsonSchema[None],
        Header(
            alias="Idempotency-Key",
            description="A product that has a decision under this key gets that one again.",
        ),
    ] = None,
) -> None: ...


@with_body.post(
    "/products/{id}/decisions",
    response_model=Decision,
    responses=documented(409),
    dependencies=[Depends(product_id), Depends(_idempotent)],
)
async def make_decision(body: DecisionRequest, request: Request) -> Response:
    """The price to charge. It is logged before it is given."""
    (result,) = await _answer(request, [body.question(id_of(request))], "id")
    if isinstance(result, InputError):
        raise result
    return respond(result)


@with_body.post("/decisions", response_model=DecisionResults, dependencies=[Depends(_idempotent)])
async def make_decisions(body: DecisionsRequest, request: Request) -> Response:
    """Prices for many products. One that cannot be priced fails alone."""
    checked = batches.check_each(body.items, ProductDecision)
    questions = batches.valid(checked, lambda item: item.question(item.product, body))
    results = await _answer(request, questions, "product")
    return respond(DecisionResults(items=batches.merge(checked, results)))


@without_body.get("/products/{id}/decisions", response_model=Decisions)
async def list_decisions(
    id: ProductId, page: Annotated[TimePaging, Query()], request: Request
) -> Response:
    """A product's decisions, in order of `at`. They outlast the product."""
    items, cursor = await engine_of(request).database.read(log.list_decisions, id, page)
    return respond(Decisions(items=items, next=cursor))


@without_body.get("/products/{id}/decisions/{decision}")
async def get_decision(id: ProductId, decision: EntryId, request: Request) -> Decision:
    """One decision, as it was given."""
    refuse_query(request)
    return await engine_of(request).database.read(log.find_decision, id, decision)


@without_body.get("/products/{id}/decisions/{decision}/recomputed")
async def recompute_decision(id: ProductId, decision: EntryId, request: Request) -> Recomputation:
    """Make a logged decision again, from the set and the counts as they were. Nothing is stored."""
    refuse_query(request)
    engine = engine_of(request)
    logged = await engine.database.read(log.find_decision, id, decision)
    case = await engine.database.read(log.case_of, logged)
    (again,) = (await _decide(engine, {logged.id: case}, logged.decided_at)).values()
    if isinstance(again, InputError):
        raise again
    zone = case.terms.zone
    return Recomputation(
        same_price=again.price == logged.price,
        logged=logged,
        recomputed=again,
        parameters=case.parameters,
        observations=[
            CountRequest.model_validate(count._asdict() | {"at": local(count.at, zone).isoformat()})
            for count in case.counts
        ],
    )


async def _answer(
    request: Request, questions: Sequence[log.Question], field: str
) -> list[Decision | InputError]:
    engine, key = engine_of(request), _key_of(request)
    configured = engine.named.configured
    cases = await engine.database.read(log.read_cases, configured, questions, key, field)
    ids = [new_id() for _ in cases]
    results = {id: one for id, one in zip(ids, cases, strict=True) if not isinstance(one, log.Open)}
    asked = {id: one for id, one in zip(ids, cases, strict=True) if isinstance(one, log.Open)}
    results |= await _decide(engine, {id: one.case for id, one in asked.items()}, datetime.now(UTC))
    made = {id: (asked[id], one) for id in asked if isinstance(one := results[id], Decision)}
    if made:
        logged = await engine.database.write(log.log_decisions, list(made.values()), key)
        results |= zip(made, logged, strict=True)
    return [results[id] for id in ids]


async def _decide(
    engine: Engine, cases: Mapping[str, Case], now: datetime
) -> dict[str, Decision | InputError]:
    """The cases that share a policy are priced together."""
    results: dict[str, Decision | InputError] = {}
    groups: dict[tuple[Parameters, PolicyName], dict[str, Case]] = {}
    for id, case in cases.items():
        try:
            groups.setdefault((case.terms.fit(case.parameters), case.terms.policy), {})[id] = case
        except InputError as error:
            results[id] = error
    with engine.pricing.place():
        for problem, group in groups.items():
            try:
                policy = await engine.policies.get(*problem)
            except InputError as error:
                results |= dict.fromkeys(group, error)
            else:
                results |= await engine.pricing.run(partial(decide, policy, group, now))
    return results


def _key_of(request: Request) -> str | None:
    keys = request.headers.getlist("idempotency-key")
    if len(keys) > 1 or (keys and not re.fullmatch(_KEY, keys[0])):
        raise InputError("send one key of 1 to 255 ASCII characters", "Idempotency-Key")
    return keys[0] if keys else None
