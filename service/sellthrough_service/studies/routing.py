"""Routes that take a sales history: as JSON, or as a file with its options in the URL's query."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel

from sellthrough import History, InputError
from sellthrough_service.files import SalesOptions, read_sales
from sellthrough_service.studies.requests import HistoryRequest
from sellthrough_service.web.routing import engine_of, json_response, parse_json, refuse_query
from sellthrough_service.web.uploads import file_operation, read_upload, split_query

MAX_SERIES = 10_000

# `HistoryRoute` supplies it. `Depends` only keeps it out of the OpenAPI document.
Sales = Annotated[History, Depends(lambda: None)]


class HistoryRoute(APIRoute):
    """Its endpoint takes `body` and `history`, and is run off the event loop.

    `body` extends a model of options, and then `HistoryRequest`. For a file it is only the former.
    """

    def __init__(self, path: str, endpoint: Callable[..., Any], **route: Any) -> None:
        self._model: type[HistoryRequest] = endpoint.__annotations__["body"]
        self._options: type[BaseModel] = self._model.__bases__[0]
        route["openapi_extra"] = file_operation(self._options, SalesOptions)
        super().__init__(path, endpoint, **route)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            histories = engine_of(request).histories
            with histories.place():  # First, since the body takes memory too.
                kind, content, _ = await read_upload(request)
                if kind == "json":
                    refuse_query(request)
                answer = self._from_json if kind == "json" else partial(self._from_file, request)
                return await histories.run(lambda: json_response(request, answer(content)))

        return handle

    def _from_json(self, content: bytes) -> dict[str, Any]:
        body = parse_json(content, self._model)
        return self._answer(body, body.to_history(), None)

    def _from_file(self, request: Request, content: bytes) -> dict[str, Any]:
        options, reading = split_query(request, self._options, SalesOptions)
        sales = read_sales(content, reading)
        return self._answer(options, sales.history, sales.report.model_dump(mode="json"))

    def _answer(self, options: BaseModel, history: History, report: object) -> dict[str, Any]:
        refuse_many(history)
        return {**self.endpoint(options, history).model_dump(), "file": report}


def refuse_many(history: History, field: str = "history") -> None:
    if (count := len(history.ids)) > MAX_SERIES:
        raise InputError(f"has {count:,} series; the limit is {MAX_SERIES:,}", field)
