"""Routes that read their own body, since it may be JSON or files."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute

from sellthrough_service.web.routing import engine_of


class UploadRoute(APIRoute):
    """Its endpoint gets only the request. Its other arguments merely document it."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            with engine_of(request).histories.place():  # First, since the body takes memory too.
                response: Response = await self.endpoint(None, request)
            return response

        return handle
