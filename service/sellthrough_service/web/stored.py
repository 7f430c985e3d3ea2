"""What the stored routes share: conditions in the headers, and their answers."""

from typing import Annotated, Any

from fastapi import Depends, Header, Request, Response
from pydantic import BaseModel
from pydantic.json_schema import SkipJsonSchema

from sellthrough_service.db.conditions import Condition
from sellthrough_service.web.access import key_id
from sellthrough_service.web.problems import documented

MAX_ITEMS = 1000
_Header = str | SkipJsonSchema[None]


def condition_of(request: Request) -> Condition:
    one_of, none_of = (
        frozenset(
            tag.strip().removeprefix("W/").strip('"')
            for line in request.headers.getlist(name)
            for tag in line.split(",")
        )
        for name in ("if-match", "if-none-match")
    )
    return Condition(one_of or None, none_of)


async def conditional(
    request: Request,
    if_match: Annotated[
        _Header, Header(alias="If-Match", description="Only if this `revision` is stored.")
    ] = None,
    if_none_match: Annotated[
        _Header, Header(alias="If-None-Match", description="`*`: only if nothing is stored.")
    ] = None,
) -> Condition:
    return condition_of(request)


Conditional = Annotated[Condition, Depends(conditional)]


def creating(model: type[BaseModel], *problems: int) -> dict[int | str, dict[str, Any]]:
    """The `responses` of a route that answers 201 the first time."""
    return {201: {"model": model, "description": "Stored for the first time"}} | documented(
        *problems
    )


def respond(model: BaseModel, *, is_new: bool = False) -> Response:
    revision = getattr(model, "revision", None)
    # Weak, since a product's counts and decisions change its body and not its revision.
    headers = {"ETag": f'W/"{revision}"'} if revision else None
    return Response(model.model_dump_json(), 201 if is_new else 200, headers, "application/json")


def key_of(request: Request) -> str | None:
    return key_id(request.headers.get("authorization", ""))


def download(content: bytes, name: str, media_type: str = "application/octet-stream") -> Response:
    headers = {
        "Content-Disposition": f'attachment; filename="{name}"',
        "X-Content-Type-Options": "nosniff",
    }
    return Response(content, headers=headers, media_type=media_type)


def downloading(*media_types: str) -> dict[int | str, dict[str, Any]]:
    """The `responses` of a route that gives a file."""
    file = {"schema": {"type": "string", "format": "binary"}}
    return {200: {"description": "The file", "content": dict.fromkeys(media_types, file)}}
