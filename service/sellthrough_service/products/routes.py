"""Routes for products, and for what their counts show."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response
from sqlalchemy import Connection

from sellthrough import Notice
from sellthrough.fields import Result
from sellthrough_service.counts import queries as counts
from sellthrough_service.db.paging import TimePaging, cut, time_cursor
from sellthrough_service.decisions import overview
from sellthrough_service.decisions.ledger import DemandLevel, Ledger, ProductState
from sellthrough_service.decisions.overview import Product, ProductSearch
from sellthrough_service.engine import Engine
from sellthrough_service.errors import ConflictError
from sellthrough_service.products import queries as products
from sellthrough_service.products.terms import ProductRequest
from sellthrough_service.sets import queries as sets
from sellthrough_service.sets.revisions import Revised
from sellthrough_service.web.names import (
    ProductId,
    id_of,
    product_id,
)
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, refuse_query
from sellthrough_service.web.stored import (
    Conditional,
    condition_of,
    conditional,
    creating,
    respond,
    routers,
)

with_body, without_body = routers("products")


class Products(Result):
    items: list[Product]
    next: str | None
    """The `cursor` to send for the next page. Null at the end."""


class StateReport(ProductState):
    """What a product's counts show, as of the latest."""

    warnings: list[Notice]


class DemandLevels(Result):
    items: list[DemandLevel]
    next: str | None
    """The `cursor` to send for the next page. Null at the end."""


@without_body.get("/products", response_model=Products)
async def list_products(page: Annotated[ProductSearch, Query()], request: Request) -> Response:
    """The stored products, each with its latest count and decision."""
    engine = engine_of(request)
    items, cursor = await engine.database.read(overview.list_products, page)
    return await engine.pricing.run(lambda: respond(Products(items=items, next=cursor)))


@without_body.get("/products/{id}", response_model=Product)
async def get_product(id: ProductId, request: Request) -> Response:
    """One product, with its latest count and decision."""
    refuse_query(request)
    return respond(await engine_of(request).database.read(overview.show_product, id))


@with_body.put(
    "/products/{id}",
    response_model=Product,
    responses=creating(Product, 409, 412),
    dependencies=[Depends(product_id), Depends(conditional)],
)
async def put_product(body: ProductRequest, request: Request) -> Response:
    """Create a product, or change its terms. Its counts and decisions stay."""
    engine, id, terms = engine_of(request), id_of(request), body.terms()
    configured, condition = engine.named.configured, condition_of(request)
    if body.parameter_set and not body.parameters:
        # Not from memory: another replica may have stored it a moment ago.
        named = await engine.database.read(sets.find_set, configured, body.parameter_set)
        parameters, own = named.parameters, None
    else:
        parameters = body.find_set({})
        own = Revised.of(parameters)
    # Solved now, so that a product that can have no price is refused now.
    await engine.policies.get(terms.fit(parameters), terms.policy)

    def put(connection: Connection) -> Response:
        is_new = products.put_product(connection, configured, id, terms, own, condition)
        return respond(overview.show_product(connection, id), is_new=is_new)

    return await engine.database.write(put)


@without_body.delete("/products/{id}", status_code=204, responses=documented(412))
async def delete_product(id: ProductId, condition: Conditional, request: Request) -> None:
    """Delete a product and withdraw its counts. They and its decisions can still be read."""
    refuse_query(request)
    await engine_of(request).database.write(products.delete_product, id, condition)


@without_body.get("/products/{id}/state", responses=documented(409))
async def get_product_state(id: ProductId, request: Request) -> StateReport:
    """What the product's counts show, as of the latest."""
    refuse_query(request)
    engine = engine_of(request)
    if not (ledger := await _ledger(engine, id)):
        raise ConflictError("the product has no stock count: post one", "id")
    return await engine.pricing.run(
        lambda: StateReport(**dict(ledger.state(ledger.times[-1])), warnings=ledger.warnings())
    )


@without_body.get("/products/{id}/levels", responses=documented(409))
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
    def read(connection: Connection) -> Ledger | None:
        product = products.find(connection, id)
        parameters = product.find_set(connection, engine.named.configured).parameters
        found = counts.counts_as_of(connection, {id: product.version})[id]
        return Ledger(product.terms, product.terms.fit(parameters), found) if found else None

    return await engine.database.read(read)
