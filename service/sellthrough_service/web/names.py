"""Product ids, and the names of sets and plans, in a URL's path."""

import re
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Path, Request
from pydantic import Field
from starlette.types import ASGIApp, Receive, Scope, Send

from sellthrough import InputError

ProductName = Annotated[
    str, Field(strict=True, min_length=1, max_length=200, pattern=r"^[^\x00-\x1f\x7f]+$")
]
_ENTRY = "^[0-9a-f]{1,32}$"
EntryId = Annotated[str, Path(pattern=_ENTRY, description="Its `id`.")]
# Bytes that are not UTF-8 all turn into U+FFFD, and clients drop a segment of one or two dots.
_NAME = re.compile(r"(?!\.\.?$)[^\x00-\x1f\x7f\ufffd]{1,200}")


class KeepEscapes:
    """Middleware. The server decodes %2F before routing, which would split an id such as A/12."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith("/products/"):
            scope["path"] = scope["raw_path"].decode(errors="replace")
        await self._app(scope, receive, send)


def id_of(request: Request) -> str:
    return require_name(unquote(request.path_params["id"]), "id")


def name_of(request: Request) -> str:
    return require_name(request.path_params["name"], "name")


def entry_of(request: Request, field: str) -> str:
    """For a route that reads its own parameters."""
    if not re.fullmatch(_ENTRY, id := str(request.path_params[field])):
        raise InputError("is no id: those have 32 digits and letters", field)
    return id


async def product_id(
    request: Request,
    id: Annotated[str, Path(description="The product's id, percent-encoded.", examples=["coat-1"])],
) -> str:
    return id_of(request)


async def set_name(
    request: Request, name: Annotated[str, Path(description="The set's name.", examples=["hats"])]
) -> str:
    return name_of(request)


async def plan_name(
    request: Request,
    name: Annotated[str, Path(description="The plan's name.", examples=["winter"])],
) -> str:
    return name_of(request)


PlanName = Annotated[str, Depends(plan_name)]
ProductId = Annotated[str, Depends(product_id)]


def require_name(name: str, field: str) -> str:
    if not _NAME.fullmatch(name):
        detail = "send up to 200 characters in UTF-8, with no control character, and not . or .."
        raise InputError(detail, field)
    return name
