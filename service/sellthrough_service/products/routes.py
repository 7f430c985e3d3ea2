"""Routes that store, show and delete products."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response
from sqlalchemy import Connection

from sellthrough_service.db.paging import Page
from sellthrough_service.decisions import overview
from sellthrough_service.decisions.overview import Product, ProductSearch
from sellthrough_service.products import queries as products
from sellthrough_service.products.terms import ProductRequest
from sellthrough_service.sets import queries as sets
from sellthrough_service.sets.revisions import Revised
from sellthrough_service.web.names import ProductId, id_of, product_id
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for
from sellthrough_service.web.stored import Conditional, condition_of, conditional, creating, respond

router = router_for("products")


class Products(Page[Product]): ...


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
        return respond(overview.show_product(connection, configured, id), is_new=is_new)

    return await engine.database.write(put)


@router.delete("/products/{id}", status_code=204, responses=documented(412))
async def delete_product(id: ProductId, condition: Conditional, request: Request) -> None:
    """Delete a product and withdraw its counts. They and its decisions can still be read."""
    await engine_of(request).database.write(products.delete_product, id, condition)
