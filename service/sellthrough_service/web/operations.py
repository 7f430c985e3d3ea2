"""Routes for whoever runs the service."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST

from sellthrough.fields import Result
from sellthrough_service.errors import BusyError
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of

router = APIRouter(tags=["operations"])


class Health(Result):
    status: Literal["ok"]


# Some load balancers probe with HEAD.
@router.head("/healthz", include_in_schema=False)
@router.get("/healthz")
async def health() -> Health:
    """The process is alive."""
    return Health(status="ok")


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", responses=documented(503))
async def ready(request: Request) -> Health:
    """The solvers are compiled and the configured sets checked. Until then, requests wait."""
    engine = engine_of(request)
    if engine.has_failed or not engine.ready.is_set():
        raise BusyError("The service is still starting.")
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """Metrics in Prometheus's text format."""
    return Response(engine_of(request).metrics.render(), media_type=CONTENT_TYPE_LATEST)
