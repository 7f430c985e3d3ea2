"""Reading a request strictly, and answering without a second round of validation."""

from collections.abc import Callable, Coroutine
from typing import TYPE_CHECKING, Any, TypeVar

import jiter
import orjson
from fastapi import HTTPException, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError
from starlette.requests import ClientDisconnect

from sellthrough.errors import InputError, input_errors
from sellthrough_service.errors import InvalidBodyError
from sellthrough_service.web.problems import documented

if TYPE_CHECKING:
    from sellthrough_service.engine import Engine

MAX_BODY_BYTES = 16 * 2**20
# More than any valid body holds. Empty ones take 25 times their size once parsed.
MAX_CONTAINERS = 1_000_000
# Reading more than this would hold up the event loop for over a millisecond or two.
_READ_IN_PLACE = 16 * 2**10

BODY_PROBLEMS = documented(400, 404, 413, 415, 422, 503)

M = TypeVar("M", bound=BaseModel)


class JsonRoute(APIRoute):
    """A route whose endpoint takes `body` and `request`, and returns a model or a `Response`.

    FastAPI's own handler lets a repeated key win in silence, fails on deep nesting, parses large
    bodies on the event loop, and takes longer to resolve its arguments than a price takes.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        endpoint, model = self.endpoint, self.endpoint.__annotations__["body"]

        async def handle(request: Request) -> Response:
            refuse_query(request)
            content = await read_body(request)
            if content:
                _require_json(request)
            content = content or b"{}"
            if len(content) <= _READ_IN_PLACE:
                body = parse_json(content, model)
            else:
                body = await engine_of(request).pricing.run(lambda: parse_json(content, model))
            result: Response | BaseModel = await endpoint(body, request)
            return result if isinstance(result, Response) else json_response(result.model_dump())

        return handle


def engine_of(request: Request) -> "Engine":
    engine: Engine = request.app.state.engine
    return engine


def json_response(content: object) -> Response:
    return Response(orjson.dumps(content), media_type="application/json")


def refuse_query(request: Request) -> None:
    """For a route that takes none, where `?policy=…` would otherwise be dropped in silence."""
    if request.scope["query_string"]:
        for name in request.query_params:
            raise InputError("this route reads nothing from the URL's query", name)


async def refuse_repeated_query(request: Request) -> None:
    seen = set()
    for name, _ in request.query_params.multi_items():
        if name in seen:
            raise InputError("is repeated in the URL's query: send it once", name)
        seen.add(name)


async def read_body(request: Request, most: int = MAX_BODY_BYTES) -> bytes:
    chunks, size = [], 0
    try:
        async for chunk in request.stream():
            size += len(chunk)
            if size > most:
                raise HTTPException(413, f"A body may be at most {most // 2**20} MiB.")
            chunks.append(chunk)
    except ClientDisconnect:
        raise HTTPException(400, "The connection closed before the body ended.") from None
    return b"".join(chunks)


def media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


def _require_json(request: Request) -> None:
    if media_type(request) != "application/json":
        raise HTTPException(415, "Send JSON, with the header Content-Type: application/json.")


def parse_json(content: bytes, model: type[M]) -> M:
    if len(content) > MAX_CONTAINERS and content.count(b"{") + content.count(b"[") > MAX_CONTAINERS:
        raise HTTPException(413, f"A body may hold at most {MAX_CONTAINERS:,} objects and lists.")
    try:
        # NaN is let through, for the field that holds it to be named. Nesting stops at 200 deep.
        fields = jiter.from_json(content.removeprefix(b"\xef\xbb\xbf"), catch_duplicate_keys=True)
    except ValueError as error:
        raise HTTPException(400, f"The body is not valid JSON: {str(error)[:200]}.") from None
    return validated(fields, model)


def validated(fields: object, model: type[M]) -> M:
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise InvalidBodyError(input_errors(error)) from None
