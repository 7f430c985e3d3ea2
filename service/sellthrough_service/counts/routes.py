"""Routes for a product's stock counts and shelf prices."""

from typing import Annotated, Any

from fastapi import Depends, Query, Request, Response
from pydantic import ConfigDict, Field

from sellthrough import InputError
from sellthrough.fields import Frozen, Result
from sellthrough_service.counts.models import (
    EXAMPLE_COUNT,
    CountRequest,
    ShelfPrice,
    ShelfPriceRequest,
    StoredCount,
)
from sellthrough_service.counts.queries import COUNTS, PRICES, Reports
from sellthrough_service.db.paging import Page, TimePaging
from sellthrough_service.pricing.requests import UNCHECKED
from sellthrough_service.web import batches
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.names import EntryId, ProductId, ProductName, id_of, product_id
from sellthrough_service.web.routing import engine_of, router_for
from sellthrough_service.web.stored import MAX_ITEMS, creating, respond

router = router_for("products")
_EXAMPLE = {"product": "coat-1", **EXAMPLE_COUNT}


class ProductCount(CountRequest):
    """A stock count of one product in a batch."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    product: ProductName
    """The product's id."""


class CountsRequest(Frozen):
    """Stock counts of many products."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"items": [_EXAMPLE]}]})

    items: Annotated[list[Annotated[ProductCount, UNCHECKED]], Field(max_length=MAX_ITEMS)]
    """In any order."""


class CountResults(Result):
    items: list[StoredCount | Failure]
    """In the order of the request."""


class CountPaging(TimePaging):
    withdrawn: bool = False
    """Include those that were withdrawn."""


class StoredCounts(Page[StoredCount]): ...


class ShelfPrices(Page[ShelfPrice]): ...


@router.post(
    "/products/{id}/observations",
    response_model=StoredCount,
    responses=creating(StoredCount, 409),
    dependencies=[Depends(product_id)],
)
async def add_observation(body: CountRequest, request: Request) -> Response:
    """Store a stock count. Sending it again changes nothing, unless that adds a flag."""
    return await _add_one(COUNTS, body, request)


@router.post("/observations", response_model=CountResults)
async def add_observations(body: CountsRequest, request: Request) -> Response:
    """Store counts of many products. One that is refused fails alone."""
    checked = batches.check_each(body.items, ProductCount)
    items = [(item.product, item) for item in batches.valid(checked)]
    engine = engine_of(request)
    added = await engine.database.write(COUNTS.add, engine.named.configured, items, "product")
    results = [one if isinstance(one, InputError) else one.stored for one in added]
    return respond(CountResults(items=batches.merge(checked, results)))


@router.get("/products/{id}/observations", response_model=StoredCounts)
async def list_observations(
    id: ProductId, page: Annotated[CountPaging, Query()], request: Request
) -> Response:
    """A product's counts, in order of time."""
    database = engine_of(request).database
    items, cursor = await database.read(COUNTS.page, id, page, withdrawn=page.withdrawn)
    return respond(StoredCounts(items=items, next=cursor))


@router.delete("/products/{id}/observations/{observation}")
async def withdraw_observation(
    id: ProductId, observation: EntryId, request: Request
) -> StoredCount:
    """Withdraw a mistaken count. It stays in the record, and its time is free for another."""
    return await engine_of(request).database.write(COUNTS.withdraw, id, observation, "observation")


@router.post(
    "/products/{id}/prices",
    response_model=ShelfPrice,
    responses=creating(ShelfPrice, 409),
    dependencies=[Depends(product_id)],
)
async def add_shelf_price(body: ShelfPriceRequest, request: Request) -> Response:
    """Store the shelf price from a time on. Sending it again changes nothing."""
    return await _add_one(PRICES, body, request)


@router.get("/products/{id}/prices", response_model=ShelfPrices)
async def list_shelf_prices(
    id: ProductId, page: Annotated[CountPaging, Query()], request: Request
) -> Response:
    """A product's shelf prices, in order of time."""
    database = engine_of(request).database
    items, cursor = await database.read(PRICES.page, id, page, withdrawn=page.withdrawn)
    return respond(ShelfPrices(items=items, next=cursor))


@router.delete("/products/{id}/prices/{price}")
async def withdraw_shelf_price(id: ProductId, price: EntryId, request: Request) -> ShelfPrice:
    """Withdraw a mistaken shelf price. It stays in the record, and its time is free for another."""
    return await engine_of(request).database.write(PRICES.withdraw, id, price, "price")


async def _add_one(
    reports: Reports[Any, Any], body: CountRequest | ShelfPriceRequest, request: Request
) -> Response:
    engine, items = engine_of(request), [(id_of(request), body)]
    (added,) = await engine.database.write(reports.add, engine.named.configured, items, "id")
    if isinstance(added, InputError):
        raise added
    return respond(added.stored, is_new=added.is_new)
