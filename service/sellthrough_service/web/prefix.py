"""Serving under a path such as /pricing, whether or not the proxy in front takes it off."""

from fastapi.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

_NAME_OTHER_URLS = ("/docs", "/openapi.json")


class Prefix:
    """Middleware. Whatever comes after it sees the plain path."""

    def __init__(self, app: ASGIApp, prefix: str) -> None:
        self._app, self._prefix = app, prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app, prefix = self._app, self._prefix
        if scope["type"] == "http":
            if scope["path"] == prefix:  # The page's links are relative.
                app = RedirectResponse(f"{prefix}/")
            elif scope["path"].startswith(f"{prefix}/"):
                scope["path"] = scope["path"].removeprefix(prefix)
                scope["raw_path"] = scope["raw_path"].removeprefix(prefix.encode())
            if scope["path"] in _NAME_OTHER_URLS:
                scope["root_path"] = prefix
        await app(scope, receive, send)
