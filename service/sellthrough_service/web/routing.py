"""Reading a request strictly, and answering without a second round of validation."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import jiter
import orjson
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError
from starlette.requests import ClientDisconnect

from sellthrough.errors import InputError, as_input_error
from sellthrough_service.web.problems import documented

if TYPE_CHECKING:
    from sellthrough_service.engine import Engine

MAX_BODY_BYTES = 16 * 2**20
# More than any valid body holds. Empty ones take 25 times their size once parsed.
MAX_CONTAINERS = 1_000_000
# Reading more than this would hold up the event loop for over a millisecond or two.
_READ_IN_PLACE = 16 * 2**10


M = TypeVar("M", bound=BaseModel)


class Route(APIRoute):
    """It refuses a query that it does not read, and reads any JSON body itself.

    FastAPI's own handler lets a repeated key win in silence, fails on deep nesting, parses large
    bodies on the event loop, and takes longer to resolve its arguments than a price takes. So an
    endpoint with a `body` gets only that and `request`: its dependencies merely document it.
    """

    def __init__(self, path: str, endpoint: Callable[..., Any], **route: Any) -> None:
        self._model = endpoint.__annotations__.get("body")
        problems = (400, 404, 413, 415, 422, 503) if self._model else (404, 422, 503)
        route["responses"] = documented(*problems) | (route.get("responses") or {})
        super().__init__(path, endpoint, **route)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        if self._model:
            return partial(self._with_body, self._model)
        handle = super().get_route_handler()
        check = _refuse_repeated_query if self.dependant.query_params else refuse_query

        async def checked(request: Request) -> Response:
            check(request)
            return await handle(request)

        return checked

    async def _with_body(self, model: type[BaseModel], request: Request) -> Response:
        refuse_query(request)
        content = await read_body(request)
        if content:
            _require_json(request)
        content = content or b"{}"
        if len(content) <= _READ_IN_PLACE:
            body = parse_json(content, model)
        else:
            body = await engine_of(request).pricing.run(lambda: parse_json(content, model))
        result: Response | BaseModel = await self.endpoint(body, request)
        return (
            result if isinstance(result, Response) else json_response(request, result.model_dump())
        )


def router_for(tag: str) -> APIRouter:
    return APIRouter(route_class=Route, tags=[tag])


def engine_of(request: Request) -> "Engine":
    engine: Engine = request.app.state.engine
    return engine


def json_response(request: Request, answer: dict[str, Any]) -> Response:
    """For an answer that is given for the first time, so its warnings are counted."""
    engine_of(request).metrics.count_warnings(answer)
    return Response(orjson.dumps(answer), media_type="application/json")


def refuse_query(request: Request) -> None:
    """For a route that takes none, where `?policy=…` would otherwise be dropped in silence."""
    if request.scope["query_string"]:
        for name in request.query_params:
            raise InputError("this route reads nothing from the URL's query", name)


def _refuse_repeated_query(request: Request) -> None:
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
    if not size and "upgrade" in request.headers:  # Else it would pass for an empty one.
        raise HTTPException(400, "The body was lost to the header Upgrade: send none.")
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
        raise as_input_error(error) from None
