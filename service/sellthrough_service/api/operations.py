"""Routes for whoever runs the service, and the timing of every request."""

from functools import cache
from time import perf_counter
from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sellthrough.fields import Result
from sellthrough_service.api.routing import engine_of
from sellthrough_service.metrics import Metrics

router = APIRouter(tags=["operations"])

_METHODS = {"GET", "HEAD", "POST", "PUT", "DELETE"}


class Health(Result):
    status: Literal["ok"]


# Some load balancers probe with HEAD.
@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def health() -> Health:
    """The process is alive."""
    return Health(status="ok")


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz")
async def ready() -> Health:
    """Every configured set is solved. The service answers nothing before that."""
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """Metrics in Prometheus's text format."""
    return Response(engine_of(request).metrics.render(), media_type=CONTENT_TYPE_LATEST)


class Timing:
    """Middleware. Its labels come from fixed lists, so callers cannot grow the metrics."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app, self._series = app, cache(metrics.requests.labels)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        start, status = perf_counter(), 500

        async def note_status(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            return await self._app(scope, receive, note_status)
        finally:
            method = scope["method"] if scope["method"] in _METHODS else "other"
            route = getattr(scope.get("route"), "path", "other")
            self._series(method, route, status).observe(perf_counter() - start)
