"""Refusing a request that lacks the right key, or that another web site had a browser send."""

import re
from typing import Any

from fastapi import HTTPException, Request
from starlette.types import ASGIApp, Receive, Scope, Send

from sellthrough_service.web.access import Access, Right
from sellthrough_service.web.problems import documented, respond

_OPEN = {"/", "/docs", "/favicon.ico", "/healthz", "/openapi.json", "/readyz"}
_OPEN_FOLDERS = ("/static/", "/static-offline-docs/")
_STATELESS = {"/price", "/prices", "/estimate", "/simulate", "/calibrate", "/backtest", "/plan"}
# An address or localhost. Whoever owns any other name can point it here (DNS rebinding).
_FIXED_HOST = re.compile(rb"(localhost|\d+\.\d+\.\d+\.\d+|\[[\da-f:.]+\])(:\d+)?", re.IGNORECASE)

_Headers = dict[bytes, bytes]


def right_needed(method: str, path: str) -> Right | None:
    """Whatever is not listed needs a key, so a new route is safe before anyone thinks of it."""
    if method in ("GET", "HEAD"):
        return None if path in _OPEN or path.startswith(_OPEN_FOLDERS) else "read"
    return "read" if method == "POST" and path in _STATELESS else "write"


def may_write(request: Request) -> bool:
    return bool(request.scope.get("right") == "write")


class Guard:
    """Middleware. It answers before any of the body is read."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access
        # A browser never adds a key by itself, so keys also keep other sites out.
        self._check = self._check_key if access.keys else self._check_site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] == "http" and (needed := right_needed(scope["method"], scope["path"])):
            try:
                scope["right"] = self._check(dict(scope["headers"]), needed)
            except HTTPException as refusal:
                app = await respond(Request(scope), refusal)
        await app(scope, receive, send)

    def _check_key(self, headers: _Headers, needed: Right) -> Right:
        scheme, _, key = headers.get(b"authorization", b"").partition(b" ")
        if scheme.lower() != b"bearer":
            detail = "Send an API key, in the header Authorization: Bearer KEY."
            raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
        held = self._access.right_of(key.strip())
        if held is None:
            challenge = {"WWW-Authenticate": 'Bearer error="invalid_token"'}
            raise HTTPException(401, "The service has no such API key.", challenge)
        if held == "read" and needed == "write":
            raise HTTPException(403, "This needs a write key, and the one sent may only read.")
        return held

    def _check_site(self, headers: _Headers, needed: Right) -> Right:
        # A browser sends Origin with every method but GET and HEAD. Other clients send none.
        host, origin = headers.get(b"host", b"localhost"), headers.get(b"origin")
        if self._access.allow_no_key and (needed == "read" or not origin or _own_https(headers)):
            return "write"
        if not _FIXED_HOST.fullmatch(host):
            detail = "With no API key set, call the service as localhost or by its IP address."
            raise HTTPException(403, detail)
        if origin not in (None, b"http://" + host):
            raise HTTPException(403, "A page from another site may not use this service.")
        return "write"


def _own_https(headers: _Headers) -> bool:
    """The service's page behind a proxy. A rebound name would fail the proxy's certificate."""
    secure = headers[b"origin"].startswith(b"https://")
    return secure and headers.get(b"sec-fetch-site") == b"same-origin"


def declare_keys(document: dict[str, Any]) -> None:
    """Add to an OpenAPI document what `Guard` enforces."""
    about = "An API key. A write key may also read. A service with no key set needs none."
    scheme = {"type": "http", "scheme": "bearer", "description": about}
    document["components"]["securitySchemes"] = {"key": scheme}
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            if needed := right_needed(method.upper(), path):
                operation["security"] = [{"key": [needed]}, {}]
                for status in (401, 403):
                    operation["responses"][str(status)] = documented(status)[status]
