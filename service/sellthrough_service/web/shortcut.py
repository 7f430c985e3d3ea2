"""Sparing the busiest route the framework's search for it, which takes longer than its price."""

from fastapi import Request
from fastapi.routing import APIRoute
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from sellthrough import SellthroughError
from sellthrough_service.web.problems import respond


class Shortcut:
    """The innermost middleware. The route's own handler answers, as it would the long way."""

    def __init__(self, app: ASGIApp, route: APIRoute) -> None:
        self._app, self._route, self._handle = app, route, route.get_route_handler()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("path") != self._route.path or scope.get("method") != "POST":
            await self._app(scope, receive, send)
            return
        scope["route"] = self._route
        request = Request(scope, receive)
        try:
            response = await self._handle(request)
        except (SellthroughError, HTTPException) as error:
            response = await respond(request, error)
        await response(scope, receive, send)
