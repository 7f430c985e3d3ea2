"""Routes that make decisions, and that read and check the log."""

import re
from functools import partial
from typing import Annotated

from fastapi import Depends, Header, Query, Request, Response
from pydantic import ConfigDict, Field
from pydantic.json_schema import SkipJsonSchema

from sellthrough import InputError, Notice, Parameters
from sellthrough.fields import Frozen, Positive, Result, Signed
from sellthrough_service.counts.models import CountRequest, ShelfPriceRequest
from sellthrough_service.db.paging import Page, TimePaging, cut, time_cursor
from sellthrough_service.decisions import queries as log
from sellthrough_service.decisions import run
from sellthrough_service.decisions.cases import case_of, latest_case
from sellthrough_service.decisions.deciding import VERSION
from sellthrough_service.decisions.ledger import Ledger
from sellthrough_service.decisions.models import Conditions, Decision, DemandLevel, ProductState
from sellthrough_service.engine import Engine
from sellthrough_service.errors import ConflictError
from sellthrough_service.pricing.requests import UNCHECKED
from sellthrough_service.products.times import TimeText, local
from sellthrough_service.web import batches
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.names import EntryId, ProductId, ProductName, id_of, product_id
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, json_response, router_for
from sellthrough_service.web.stored import MAX_ITEMS, respond

router = router_for("decisions")
# Generated clients group routes by their tag.
states = router_for("products")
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

    def ask(self, product: str, defaults: "DecisionRequest | None" = None) -> log.Ask:
        given = dict(defaults or ()) | {name: value for name, value in self if value is not None}
        return log.Ask(product, given.get("at"), Conditions(*map(given.get, Conditions._fields)))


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


class Decisions(Page[Decision]): ...


class Recomputation(Result):
    """A logged decision, made again from what was known then."""

    same_price: bool
    same_version: bool = True
    """False if another version of the service made the logged decision. A fault that has been
    corrected since may then give another price."""
    logged: Decision
    recomputed: Decision
    parameters: Parameters
    """The product's set as it was."""
    observations: list[CountRequest]
    """The product's counts as they were, some of which may since have been withdrawn."""
    shelf_prices: list[ShelfPriceRequest] = Field(default_factory=list)
    """Likewise."""


class StateReport(ProductState):
    """What a product's counts show, as of the latest."""

    warnings: list[Notice]


class DemandLevels(Page[DemandLevel]): ...


async def _idempotent(
    key: Annotated[
        Annotated[str, Field(pattern=_KEY)] | SkipJsonSchema[None],
        Header(
            alias="Idempotency-Key",
            description="A product that has a decision under this key gets that one again.",
        ),
    ] = None,
) -> None: ...


@router.post(
    "/products/{id}/decisions",
    response_model=Decision,
    responses=documented(409),
    dependencies=[Depends(product_id), Depends(_idempotent)],
)
async def make_decision(body: DecisionRequest, request: Request) -> Response:
    """The price to charge. It is logged before it is given."""
    asks = [body.ask(id_of(request))]
    (result,) = await run.make_decisions(engine_of(request), asks, _key_of(request), "id")
    if isinstance(result, InputError):
        raise result
    return json_response(request, result.model_dump(mode="json"))


@router.post("/decisions", response_model=DecisionResults, dependencies=[Depends(_idempotent)])
async def make_decisions(body: DecisionsRequest, request: Request) -> Response:
    """Prices for many products. One that cannot be priced fails alone."""
    checked = batches.check_each(body.items, ProductDecision)
    asks = [item.ask(item.product, body) for item in batches.valid(checked)]
    results = await run.make_decisions(engine_of(request), asks, _key_of(request), "product")
    answer = DecisionResults(items=batches.merge(checked, results))
    return json_response(request, answer.model_dump(mode="json"))


@router.get("/products/{id}/decisions", response_model=Decisions)
async def list_decisions(
    id: ProductId, page: Annotated[TimePaging, Query()], request: Request
) -> Response:
    """A product's decisions, in order of `at`. They outlast the product."""
    items, cursor = await engine_of(request).database.read(log.list_decisions, id, page)
    return respond(Decisions(items=items, next=cursor))


@router.get("/products/{id}/decisions/{decision}")
async def get_decision(id: ProductId, decision: EntryId, request: Request) -> Decision:
    """One decision, as it was given."""
    return await engine_of(request).database.read(log.find_decision, id, decision)


@router.get("/products/{id}/decisions/{decision}/recomputed")
async def recompute_decision(id: ProductId, decision: EntryId, request: Request) -> Recomputation:
    """Make a logged decision again, from the set and the counts as they were. Nothing is stored."""
    engine = engine_of(request)
    logged = await engine.database.read(log.find_decision, id, decision)
    case = await engine.database.read(case_of, logged)
    (again,) = (await run.decide(engine, {logged.id: case}, logged.decided_at)).values()
    if isinstance(again, InputError):
        raise again
    zone = case.terms.zone
    return Recomputation(
        same_price=again.price == logged.price,
        same_version=logged.inputs.service_version == VERSION,
        logged=logged,
        recomputed=again,
        parameters=case.parameters,
        observations=[count.as_sent(zone) for count in case.counts],
        shelf_prices=[
            ShelfPriceRequest(at=local(at, zone).isoformat(), price=price)
            for at, price in case.posted
        ],
    )


@states.get("/products/{id}/state", responses=documented(409))
async def get_product_state(id: ProductId, request: Request) -> StateReport:
    """What the product's counts show, as of the latest."""
    if not (ledger := await _ledger(engine_of(request), id)):
        raise ConflictError("the product has no stock count: post one", "id")
    return StateReport(**dict(ledger.state(ledger.counted_t)), warnings=ledger.warnings()[0])


@states.get("/products/{id}/levels", responses=documented(409))
async def list_demand_levels(
    id: ProductId, page: Annotated[TimePaging, Query()], request: Request
) -> DemandLevels:
    """The demand level as it was estimated at each count of the season."""
    engine = engine_of(request)
    ledger = await _ledger(engine, id)
    levels = await engine.pricing.run(ledger.levels) if ledger else []
    forward = page.order == "oldest"
    if page.cursor:
        last, _ = page.after()
        levels = [level for level in levels if (level.at > last if forward else level.at < last)]
    ordered = levels if forward else levels[::-1]
    items, cursor = cut(ordered, page.limit, lambda level: time_cursor(level.at))
    return DemandLevels(items=items, next=cursor)


async def _ledger(engine: Engine, id: str) -> Ledger | None:
    case = await engine.database.read(latest_case, engine.named.configured, id)
    return await engine.pricing.run(partial(Ledger, case)) if case else None


def _key_of(request: Request) -> str | None:
    keys = request.headers.getlist("idempotency-key")
    if len(keys) > 1 or (keys and not re.fullmatch(_KEY, keys[0])):
        raise InputError("send one key of 1 to 255 ASCII characters", "Idempotency-Key")
    return keys[0] if keys else None
