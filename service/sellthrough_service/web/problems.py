"""Errors as RFC 9457 problem documents. None of them echoes what was sent."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from sellthrough import InputError, SellthroughError
from sellthrough.errors import MOST_FAULTS, ManyFaultsError
from sellthrough.fields import Result
from sellthrough_service.errors import (
    BusyError,
    ConflictError,
    NotFoundError,
    PreconditionError,
    StorageError,
)

MEDIA_TYPE = "application/problem+json"
RETRY_AFTER_SECONDS = 2
_LONGEST_KEY = 100
# Spelled out, because Python's phrases for these statuses change between versions.
KINDS = {
    400: ("malformed-request", "The request cannot be read"),
    401: ("unauthorized", "The request has no valid API key"),
    403: ("forbidden", "The caller may not do this"),
    404: ("not-found", "There is nothing by that name"),
    405: ("method-not-allowed", "This route does not take that method"),
    409: ("conflict", "What is stored does not allow this"),
    412: ("precondition-failed", "What is stored is not what the request expects"),
    413: ("too-large", "The body is over the limit"),
    415: ("unsupported-media-type", "The body is not of a type that this route reads"),
    422: ("invalid-input", "The input cannot be used"),
    500: ("internal-error", "The service failed"),
    503: ("busy", "The service has no room for this now"),
}
_STATUSES = {NotFoundError: 404, ConflictError: 409, PreconditionError: 412}
_NO_DATABASE = {
    "type": "urn:sellthrough:problem:storage-unavailable",
    "title": "The database cannot be used now",
}


class Fault(Result):
    """One thing that is wrong with a request."""

    pointer: str
    """A JSON Pointer to the field in the body, or `/` and the name of a URL's parameter."""
    detail: str
    """What is wrong there."""


class Problem(Result):
    """Why a request was refused (RFC 9457)."""

    type: str
    """Stable, for programs to match on, such as `urn:sellthrough:problem:invalid-input`."""
    title: str
    """What `type` means, in words."""
    status: int
    """The HTTP status."""
    detail: str
    """What was wrong this time. Its wording may change."""
    errors: list[Fault]
    """The first 20 faults."""


def problem(status: int, detail: str, faults: Sequence[Fault] = ()) -> Problem:
    name, title = KINDS.get(status) or (str(status), HTTPStatus(status).phrase)
    kind = f"urn:sellthrough:problem:{name}"
    return Problem(type=kind, title=title, status=status, detail=detail, errors=list(faults))


def input_problem(error: InputError) -> Problem:
    errors = error.faults
    faults = [Fault(pointer=_pointer(e.path), detail=e.detail) for e in errors[:MOST_FAULTS]]
    status = next((code for kind, code in _STATUSES.items() if isinstance(errors[0], kind)), 422)
    return problem(status, f"{faults[0].pointer or 'The body'}: {faults[0].detail}", faults)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's `responses`."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    responses: dict[int | str, dict[str, Any]] = {
        status: {"description": KINDS[status][1], "content": content} for status in statuses
    }
    if 503 in responses:
        wait = {"description": "Seconds to wait.", "required": True, "schema": {"type": "integer"}}
        responses[503]["headers"] = {"Retry-After": wait}
    return responses


def handle_errors(app: FastAPI) -> None:
    for kind in (SellthroughError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, respond)


async def respond(request: Request, error: Exception) -> Response:
    headers: Mapping[str, str] | None = None
    match error:
        case InputError():
            document = input_problem(error)
        case RequestValidationError():
            document = input_problem(_parameter_faults(error))
        case HTTPException(status_code=404):
            document = problem(404, "There is no such route; /docs lists them.")
        case HTTPException(status_code=405):
            document, headers = problem(405, error.detail), {"Allow": _allowed(request, error)}
        case HTTPException():
            document, headers = problem(error.status_code, error.detail), error.headers
        case BusyError():
            document, headers = problem(503, str(error)), {"Retry-After": str(RETRY_AFTER_SECONDS)}
            if isinstance(error, StorageError):
                document = document.model_copy(update=_NO_DATABASE)
        case _:
            document = problem(500, "This is a fault in the service. Its log has the cause.")
    return Response(document.model_dump_json(), document.status, headers, MEDIA_TYPE)


def _parameter_faults(error: RequestValidationError) -> InputError:
    """One for each parameter. Pydantic has one for each branch of an optional one's type."""
    details: dict[tuple[str, ...], str] = {}
    for fault in error.errors():
        details.setdefault(tuple(fault["loc"][1:2]), fault["msg"])
    return ManyFaultsError([InputError(detail, *name) for name, detail in details.items()])


def _allowed(request: Request, error: HTTPException) -> str:
    """Starlette names the methods of only the first route with this path."""
    path = getattr(request.scope.get("route"), "path", None)
    methods = {method.upper() for method in request.app.openapi()["paths"].get(path, ())}
    first = (error.headers or {}).get("Allow", "").replace(",", " ").split()
    return ", ".join(sorted(methods.union(first)))


def _pointer(path: Sequence[str | int]) -> str:
    parts = (str(part)[:_LONGEST_KEY].replace("~", "~0").replace("/", "~1") for part in path)
    return "".join(f"/{part}" for part in parts)
