"""The HTTP API: every feature's routes, behind the plumbing of `web`."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline

from sellthrough_service.counts import routes as counts
from sellthrough_service.decisions import routes as decisions
from sellthrough_service.engine import Engine
from sellthrough_service.plans import routes as plans
from sellthrough_service.plans.runs import routes as runs
from sellthrough_service.plans.runs.runner import Runner
from sellthrough_service.plans.stored import routes as stored_plans
from sellthrough_service.pricing import routes as pricing
from sellthrough_service.pricing.answers import EXAMPLE_PRICE
from sellthrough_service.products import routes as products
from sellthrough_service.sets import routes as sets
from sellthrough_service.studies import routes as studies
from sellthrough_service.web import operations
from sellthrough_service.web.access import Access
from sellthrough_service.web.document import suit_generators
from sellthrough_service.web.guard import Guard, declare_keys
from sellthrough_service.web.monitoring import Monitor
from sellthrough_service.web.names import KeepEscapes
from sellthrough_service.web.page import serve_page
from sellthrough_service.web.prefix import Prefix
from sellthrough_service.web.problems import handle_errors
from sellthrough_service.web.shortcut import Shortcut
from sellthrough_service.web.waiting import Waiting

_DESCRIPTION = """\
Prices for stock that must sell by a date. Send the stock left, the time and recent stock counts, \
and get the price to charge.

Every number is in the parameter set's own units: one time unit, one currency, and units of stock. \
Errors are `application/problem+json`. Read an answer's `warnings` before using its price."""


def create_app(
    engine: Engine,
    access: Access | None = None,
    prefix: str = "",
    on_fault: Callable[[Exception], None] = lambda _: None,
) -> FastAPI:
    """`on_fault` hears why the engine cannot get ready."""
    runner = Runner(engine.database)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        async with engine.running(on_fault), runner.running():
            yield

    app = FastAPIOffline(
        title="Sellthrough",
        version=version("sellthrough"),
        description=_DESCRIPTION,
        lifespan=lifespan,
        redoc_url=None,
        # Swagger UI would otherwise send the document to an outside validator.
        swagger_ui_parameters={"validatorUrl": None},
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.engine = engine
    app.state.runner = runner
    for feature in (
        pricing,
        plans,
        stored_plans,
        runs,
        studies,
        sets,
        products,
        counts,
        decisions,
        operations,
    ):
        app.include_router(feature.router)
    app.include_router(decisions.states)
    app.include_router(plans.examples)
    serve_page(app)
    handle_errors(app)
    routes = {route.path: route for route in pricing.router.routes if isinstance(route, APIRoute)}
    app.add_middleware(Shortcut, route=routes["/price"])
    app.add_middleware(KeepEscapes)
    app.add_middleware(Waiting, ready=engine.ready)
    app.add_middleware(Guard, access=access or Access())
    app.add_middleware(Monitor, metrics=engine.metrics)
    if prefix:
        app.add_middleware(Prefix, prefix=prefix)
    declare_keys(app.openapi())
    suit_generators(app.openapi())
    # FastAPI drops every null from the document, which would leave this example incomplete.
    app.openapi()["components"]["schemas"]["Price"]["examples"] = [EXAMPLE_PRICE]
    return app
