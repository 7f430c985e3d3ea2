"""What is recorded of every request: its id, its metrics and its line in the log."""

import logging
import re
from functools import cache
from random import Random
from time import perf_counter

from fastapi import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sellthrough_service.logs import request_id
from sellthrough_service.metrics import Metrics
from sellthrough_service.web.guard import right_needed
from sellthrough_service.web.problems import respond

_METHODS = {"GET", "HEAD", "POST", "PUT", "DELETE"}
_SANE_ID = re.compile(rb"[\w.:=+/-]{1,128}")
_LONGEST_PATH = 500

_log = logging.getLogger(__name__)
# An id need not be secret, and uuid4 would cost each request a system call.
_random = Random()


class Monitor:
    """Middleware. Its labels come from fixed lists, so callers cannot grow the metrics."""

    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._requests = cache(metrics.requests.labels)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        start, status, fault = perf_counter(), 0, None
        method, path, identity = scope["method"], scope["path"], _identify(scope)
        token = request_id.set(identity.decode())

        async def watch(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message.get("headers", ()), (b"x-request-id", identity)]
            await send(message)

        try:
            await self._app(scope, receive, watch)
        except Exception as error:
            # Starlette would answer from further out, where the request has no id.
            fault = error
            if not status:
                await (await respond(Request(scope), error))(scope, receive, watch)
        finally:
            seconds, status = perf_counter() - start, status or 500
            route = getattr(scope.get("route"), "path", "other")
            self._requests(method if method in _METHODS else "other", route, status).observe(
                seconds
            )
            # A line for each price would take a large share of its time.
            if fault or status >= 400 or right_needed(method, path) == "write":
                _log_request(scope, status, seconds, fault)
            request_id.reset(token)


def _identify(scope: Scope) -> bytes:
    for name, sent in scope["headers"]:
        if name == b"x-request-id" and _SANE_ID.fullmatch(sent):
            return bytes(sent)
    return b"%032x" % _random.getrandbits(128)


def _log_request(scope: Scope, status: int, seconds: float, fault: Exception | None) -> None:
    """Without the query, headers or body, any of which could hold a key."""
    fields = {
        "method": scope["method"],
        "path": scope["path"][:_LONGEST_PATH],
        "status": status,
        "seconds": round(seconds, 6),
        "client": scope["client"][0] if scope.get("client") else None,
    }
    level = logging.ERROR if fault else logging.WARNING if status >= 500 else logging.INFO
    _log.log(level, "Request", exc_info=fault, extra={"fields": fields})
