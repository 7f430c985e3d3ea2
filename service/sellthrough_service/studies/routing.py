"""Routes that take a sales history: as JSON, or as a file with its options in the URL's query."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.datastructures import QueryParams

from sellthrough import History, InputError
from sellthrough_service.files import SalesOptions, read_sales
from sellthrough_service.studies.requests import HistoryRequest
from sellthrough_service.web.query import as_parameters, from_query
from sellthrough_service.web.routing import (
    engine_of,
    json_response,
    media_type,
    parse_json,
    read_body,
    refuse_query,
)

MAX_HISTORY_BYTES = 64 * 2**20
MAX_SERIES = 10_000

_ANY_FILE = "application/octet-stream"
# The content says what a file is: browsers on Windows call a CSV an Excel file.
_FILE_TYPES = {
    _ANY_FILE,
    "application/csv",
    "application/gzip",
    "application/vnd.apache.parquet",
    "application/vnd.oasis.opendocument.spreadsheet",
    "application/x-gzip",
    "application/x-zip-compressed",
    "application/zip",
    "application/vnd.ms-excel",
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "text/csv",
    "text/plain",
    "text/tab-separated-values",
}
# The second is what curl says unless told otherwise. Either may hide JSON.
_UNTYPED = {"", "application/x-www-form-urlencoded"}

# `HistoryRoute` supplies it. `Depends` only keeps it out of the OpenAPI document.
Sales = Annotated[History, Depends(lambda: None)]


class HistoryRoute(APIRoute):
    """Its endpoint takes `body` and `history`, and is run off the event loop.

    `body` extends a model of options, and then `HistoryRequest`. For a file it is only the former.
    """

    def __init__(self, path: str, endpoint: Callable[..., Any], **route: Any) -> None:
        self._model: type[HistoryRequest] = endpoint.__annotations__["body"]
        self._options: type[BaseModel] = self._model.__bases__[0]
        file = {"schema": {"type": "string", "format": "binary"}}
        route["openapi_extra"] = {
            "requestBody": {"content": {_ANY_FILE: file}},
            "parameters": as_parameters(self._options) + as_parameters(SalesOptions),
        }
        super().__init__(path, endpoint, **route)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        async def handle(request: Request) -> Response:
            answer: Callable[[bytes], dict[str, Any]]
            content = await read_body(request, MAX_HISTORY_BYTES)
            kind = media_type(request)
            if kind == "application/json":
                refuse_query(request)
                answer = self._from_json
            elif kind in _FILE_TYPES or (kind in _UNTYPED and not content.startswith(b"{")):
                answer = partial(self._from_file, request.query_params)
            else:
                raise HTTPException(
                    415,
                    "Send JSON as application/json, or a sales file as the whole body, "
                    f"with the header Content-Type: {_ANY_FILE}.",
                )
            histories = engine_of(request).histories
            return await histories.run(lambda: json_response(request, answer(content)))

        return handle

    def _from_json(self, content: bytes) -> dict[str, Any]:
        body = parse_json(content, self._model)
        return self._answer(body, body.to_history(), None)

    def _from_file(self, query: QueryParams, content: bytes) -> dict[str, Any]:
        sent = {name: query.getlist(name) for name in query}
        own = {name: sent.pop(name) for name in self._options.model_fields if name in sent}
        options = from_query(own, self._options)
        sales = read_sales(content, from_query(sent, SalesOptions))
        return self._answer(options, sales.history, sales.report.model_dump(mode="json"))

    def _answer(self, options: BaseModel, history: History, report: object) -> dict[str, Any]:
        if (count := len(history.ids)) > MAX_SERIES:
            raise InputError(f"has {count:,} series; the limit is {MAX_SERIES:,}", "history")
        return {**self.endpoint(options, history).model_dump(), "file": report}
