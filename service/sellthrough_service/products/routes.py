"""Routes that store, show and delete products."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response
from pydantic import ConfigDict, Field
from sqlalchemy import Connection

from sellthrough import InputError, Parameters
from sellthrough.errors import attempted
from sellthrough.fields import Frozen, Result
from sellthrough.policies.groups.thin import as_group
from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.paging import Page
from sellthrough_service.decisions import overview
from sellthrough_service.decisions.overview import Product, ProductSearch
from sellthrough_service.engine import Engine
from sellthrough_service.pace import time_limit
from sellthrough_service.pricing.requests import UNCHECKED
from sellthrough_service.products import queries as products
from sellthrough_service.products.terms import EXAMPLE_PRODUCT, ProductRequest, Terms
from sellthrough_service.sets import queries as sets
from sellthrough_service.sets.revisions import Revised
from sellthrough_service.web import batches
from sellthrough_service.web.batches import Failure
from sellthrough_service.web.names import ProductId, ProductName, id_of, product_id, require_name
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for
from sellthrough_service.web.stored import (
    MAX_ITEMS,
    Conditional,
    condition_of,
    conditional,
    creating,
    respond,
)

router = router_for("products")
_EXAMPLE = {"id": "coat-1", **EXAMPLE_PRODUCT}


class Products(Page[Product]): ...


class NamedProduct(ProductRequest):
    """A product in a batch."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    id: ProductName
    """As in the path of `PUT /products/{id}`."""


class ProductsRequest(Frozen):
    """Many products."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"items": [_EXAMPLE]}]})

    items: Annotated[list[Annotated[NamedProduct, UNCHECKED]], Field(max_length=MAX_ITEMS)]
    """Each is stored, or fails alone."""


class ProductResults(Result):
    items: list[Product | Failure]
    """In the order of the request."""


@router.get("/products", response_model=Products)
async def list_products(page: Annotated[ProductSearch, Query()], request: Request) -> Response:
    """The stored products, each with its latest count and decision."""
    engine = engine_of(request)
    items, cursor = await engine.database.read(
        overview.list_products, engine.named.configured, page
    )
    return await engine.pricing.run(lambda: respond(Products(items=items, next=cursor)))


@router.get("/products/{id}", response_model=Product)
async def get_product(id: ProductId, request: Request) -> Response:
    """One product, with its latest count and decision."""
    engine = engine_of(request)
    return respond(await engine.database.read(overview.show_product, engine.named.configured, id))


@router.put(
    "/products/{id}",
    response_model=Product,
    responses=creating(Product, 409, 412),
    dependencies=[Depends(product_id), Depends(conditional)],
)
async def put_product(body: ProductRequest, request: Request) -> Response:
    """Create a product, or change its terms. Its counts and decisions stay."""
    engine, id = engine_of(request), id_of(request)
    configured, condition = engine.named.configured, condition_of(request)
    terms, own = await _checked(engine, body)

    def put(connection: Connection) -> Response:
        is_new = products.put_product(connection, configured, id, terms, own, condition)
        return respond(overview.show_product(connection, configured, id), is_new=is_new)

    return await engine.database.write(put)


@router.post("/products", response_model=ProductResults)
async def put_products(body: ProductsRequest, request: Request) -> Response:
    """Create or change many products. One that is refused fails alone."""
    engine, named = engine_of(request), dict[str, Parameters]()
    configured = engine.named.configured
    checked: list[tuple[str, Terms, Revised | None] | InputError] = []
    limit = time_limit("items", "at once")
    for item in batches.check_each(body.items, NamedProduct):
        limit(len(checked), len(body.items))
        try:
            if isinstance(item, InputError):
                raise item
            checked.append((require_name(item.id, "id"), *await _checked(engine, item, named)))
        except InputError as error:
            checked.append(error)
    valid = [one for one in checked if not isinstance(one, InputError)]

    def put(connection: Connection) -> list[Product | InputError]:
        # In one order, so that two batches cannot each wait for the other.
        stored = {
            index: attempted(
                products.put_product, connection, configured, *valid[index], Condition()
            )
            for index in sorted(range(len(valid)), key=lambda index: valid[index][0])
        }
        shown = overview.show_products(connection, configured, [id for id, *_ in valid])
        return [
            found if isinstance(found := stored[index], InputError) else shown[id]
            for index, (id, *_) in enumerate(valid)
        ]

    results = batches.merge(checked, await engine.database.write(put))
    return await engine.pricing.run(lambda: respond(ProductResults(items=results)))


@router.delete("/products/{id}", status_code=204, responses=documented(412))
async def delete_product(id: ProductId, condition: Conditional, request: Request) -> None:
    """Delete a product and withdraw its counts. They and its decisions can still be read."""
    await engine_of(request).database.write(products.delete_product, id, condition)


async def _checked(
    engine: Engine, request: ProductRequest, named: dict[str, Parameters] | None = None
) -> tuple[Terms, Revised | None]:
    """Its terms, and its own set if it has one. `named` keeps the sets that a batch has read."""
    terms, name, own = request.terms(), request.parameter_set, None
    named = {} if named is None else named
    if name and not request.parameters:
        if name not in named:  # Not from memory: another replica may have stored it a moment ago.
            found = await engine.database.read(sets.find_set, engine.named.configured, name)
            named[name] = found.parameters
        parameters = named[name]
    else:
        parameters = request.find_set({})
        own = Revised.of(parameters)
    # Solved now, so that a product that can have no price is refused now.
    fitted = terms.fit(parameters)
    await engine.policies.get(as_group(fitted, terms.policy) or fitted, terms.policy)
    return terms, own
