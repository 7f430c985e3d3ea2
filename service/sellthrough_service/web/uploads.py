"""A request whose body is JSON, a file, or a form with several files."""

import asyncio
from collections.abc import AsyncGenerator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from fastapi import HTTPException, Request
from pydantic import BaseModel
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from sellthrough import InputError
from sellthrough_service.web.query import as_parameters, from_query
from sellthrough_service.web.routing import M, media_type, read_body

N = TypeVar("N", bound=BaseModel)

MAX_HISTORY_BYTES = 64 * 2**20
# An upload holds a place in its queue while it arrives.
_MINUTES_TO_ARRIVE = 10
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

_FORM = "multipart/form-data"
_BINARY = {"type": "string", "format": "binary"}


class Upload(NamedTuple):
    kind: Literal["json", "file"]
    content: bytes
    others: dict[str, bytes]
    """A form's files after its first."""


async def read_upload(request: Request, parts: Sequence[str] = ()) -> Upload:
    """`parts` names the files that a form may have, of which it must have the first."""
    try:
        async with asyncio.timeout(60 * _MINUTES_TO_ARRIVE):
            content = await read_body(request, MAX_HISTORY_BYTES)
    except TimeoutError:
        detail = f"The body took over {_MINUTES_TO_ARRIVE} minutes to arrive: send it as gzip."
        raise HTTPException(400, detail) from None
    kind = media_type(request)
    if kind == "application/json":
        return Upload("json", content, {})
    if kind in _FILE_TYPES or (kind in _UNTYPED and not content.startswith(b"{")):
        return Upload("file", content, {})
    if kind == _FORM and parts:
        files = await _files_of(request, content, parts)
        return Upload("file", files.pop(parts[0]), files)
    raise HTTPException(
        415,
        "Send JSON as application/json, or a sales file as the whole body, "
        f"with the header Content-Type: {_ANY_FILE}.",
    )


def split_query(request: Request, first: type[M], rest: type[N]) -> tuple[M, N]:
    sent = {name: request.query_params.getlist(name) for name in request.query_params}
    own = {name: sent.pop(name) for name in first.model_fields if name in sent}
    return from_query(own, first), from_query(sent, rest)


def file_operation(*options: type[BaseModel], parts: Sequence[str] = ()) -> dict[str, Any]:
    """What the OpenAPI document adds for a route that takes files, with these in its query."""
    content: dict[str, Any] = {_ANY_FILE: {"schema": _BINARY}}
    if parts:
        form = {
            "type": "object",
            "properties": dict.fromkeys(parts, _BINARY),
            "required": parts[:1],
        }
        content[_FORM] = {"schema": form}
    parameters = [parameter for model in options for parameter in as_parameters(model)]
    return {"requestBody": {"content": content}, "parameters": parameters}


class _InMemory(MultiPartParser):
    """The body is there already, and the container has little room for temporary files."""

    spool_max_size = MAX_HISTORY_BYTES


async def _files_of(request: Request, content: bytes, parts: Sequence[str]) -> dict[str, bytes]:
    async def body() -> AsyncGenerator[bytes, None]:
        yield content

    try:
        form = await _InMemory(request.headers, body(), max_files=8, max_fields=8).parse()
    except (MultiPartException, ValueError) as error:
        raise HTTPException(400, f"The form cannot be read: {str(error)[:200]}") from None
    files: dict[str, bytes] = {}
    try:
        for name, part in form.multi_items():
            if name not in parts or name in files or not isinstance(part, UploadFile):
                detail = (
                    f"a form takes one file each as {', '.join(parts)}; options go in the query"
                )
                raise InputError(detail, name)
            files[name] = await part.read()
    finally:
        await form.close()
    if parts[0] not in files:
        raise InputError("the form needs this file", parts[0])
    return files
