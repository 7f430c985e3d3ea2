"""Routes that read their own body, since it may be JSON or files."""

from collections.abc import Callable, Coroutine
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute


class UploadRoute(APIRoute):
    """Its endpoint gets only the request. Its other arguments merely document it."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            response: Response = await self.endpoint(None, request)
            return response

        return handle
