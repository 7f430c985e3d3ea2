"""`POST /plan`, which stores nothing."""

from typing import Any, Literal

from fastapi import APIRouter, Request, Response

from sellthrough.planning import make_plan
from sellthrough.planning.valuing import Valuer
from sellthrough_service.files import SalesOptions, read_sales
from sellthrough_service.files.limits import SERVED
from sellthrough_service.pace import time_limit
from sellthrough_service.plans.example import ExampleShop
from sellthrough_service.plans.files import RangeFiles
from sellthrough_service.plans.requests import FileBrief, PlanAnswer, PlanRequest
from sellthrough_service.plans.routing import UploadRoute
from sellthrough_service.studies.routing import refuse_many
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, json_response, parse_json, refuse_query
from sellthrough_service.web.uploads import Upload, file_operation, read_upload, split_query

router = APIRouter(
    route_class=UploadRoute, tags=["plans"], responses=documented(400, 413, 415, 422, 503)
)

examples = APIRouter(include_in_schema=False)

_PARTS = ["history", "past", "products"]


@router.post(
    "/plan",
    operation_id="plan",
    response_model=PlanAnswer,
    openapi_extra=file_operation(FileBrief, SalesOptions, parts=_PARTS),
)
async def plan_range(body: PlanRequest, request: Request) -> Response:
    """Prices for a whole range, from its rows: as JSON, as one file, or as a form of files."""
    upload = await read_upload(request, _PARTS)
    answer = _from_json if upload.kind == "json" else _from_files
    histories = engine_of(request).histories
    return await histories.run(lambda: json_response(request, answer(request, upload, _valuer())))


def _valuer() -> Valuer:
    return Valuer(map, time_limit("history", "series or rungs", "plan"))


def _from_json(request: Request, upload: Upload, valuer: Valuer) -> dict[str, Any]:
    refuse_query(request)
    body = parse_json(upload.content, PlanRequest)
    history = body.to_history()
    past = body.to_history("past") if body.past else None
    refuse_many(history)
    if past:
        refuse_many(past, "past")
    return make_plan(history, past, body, valuer).plan.model_dump() | {"file": None}


def _from_files(request: Request, upload: Upload, valuer: Valuer) -> dict[str, Any]:
    brief, options = split_query(request, FileBrief, SalesOptions)
    sales = read_sales(upload.content, options, as_range=True)
    past, products = map(upload.others.get, _PARTS[1:])
    files = RangeFiles.beside(sales, past, products, options, SERVED)
    refuse_many(files.sources.history)
    if files.sources.past:
        refuse_many(files.sources.past, "past")
    report = sales.report.model_dump(mode="json")
    return files.planned(brief, valuer).plan.model_dump() | {"file": report}


@examples.get("/static/example/{name}.csv")
def example_file(name: Literal["this-season", "last-year"]) -> Response:
    """For the page."""
    shop = ExampleShop()
    content = shop.last_year() if name == "last-year" else shop.this_season(range(5))
    return Response(content, media_type="text/csv")
