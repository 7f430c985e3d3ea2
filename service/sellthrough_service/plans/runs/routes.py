"""Routes for a stored plan's runs, approvals, exports and results."""

from typing import Annotated

from fastapi import Depends, Query, Request, Response

from sellthrough.fields import Frozen
from sellthrough_service.db.paging import Page, TimePaging
from sellthrough_service.plans.runs import approvals, items, queries
from sellthrough_service.plans.runs.approvals import Approvals, ApprovalsRequest
from sellthrough_service.plans.runs.exporting import Exporting, mark_exported, read_export
from sellthrough_service.plans.runs.items import ItemSearch, Text
from sellthrough_service.plans.runs.making import recomputed
from sellthrough_service.plans.runs.models import ItemDetail, ItemRecomputation, Run, RunItem
from sellthrough_service.plans.runs.results import SeasonResults, read_books, results_of
from sellthrough_service.plans.runs.runner import Runner
from sellthrough_service.web.guard import may_write
from sellthrough_service.web.names import EntryId, PlanName, entry_of, name_of, plan_name
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, router_for
from sellthrough_service.web.stored import download, downloading, key_of, respond

router = router_for("plans")

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_RUN = "/plans/{name}/runs/{run}"


class Runs(Page[Run]): ...


class RunItems(Page[RunItem]): ...


class OneSeries(Frozen):
    series: Text


async def _run_id(run: EntryId) -> None: ...


@router.post("/plans/{name}/runs", status_code=202, responses=documented(409))
async def start_run(name: PlanName, request: Request) -> Run:
    """Price the review after the latest sales. If nothing has changed, it is the run before."""
    runner: Runner = request.app.state.runner
    return await runner.start(name)


@router.get("/plans/{name}/runs", response_model=Runs)
async def list_runs(
    name: PlanName, page: Annotated[TimePaging, Query()], request: Request
) -> Response:
    """A plan's runs, in order of time."""
    found, cursor = await engine_of(request).database.read(queries.list_runs, name, page)
    return respond(Runs(items=found, next=cursor))


@router.get(_RUN)
async def get_run(name: PlanName, run: EntryId, request: Request) -> Run:
    """How far a run has come, and once it is done its totals."""
    return await engine_of(request).database.read(queries.show_run, name, run)


@router.get(f"{_RUN}/items", response_model=RunItems, responses=documented(409))
async def list_run_items(
    name: PlanName, run: EntryId, page: Annotated[ItemSearch, Query()], request: Request
) -> Response:
    """A run's list, filtered and sorted."""
    found, cursor = await engine_of(request).database.read(items.list_items, name, run, page)
    return respond(RunItems(items=found, next=cursor))


@router.get(f"{_RUN}/item", responses=documented(409))
async def get_run_item(
    name: PlanName, run: EntryId, one: Annotated[OneSeries, Query()], request: Request
) -> ItemDetail:
    """One item, with its sizes and stores, its sales and its approvals."""
    return await engine_of(request).database.read(items.show_item, name, run, one.series)


@router.get(f"{_RUN}/item/recomputed", responses=documented(409))
async def recompute_run_item(
    name: PlanName, run: EntryId, one: Annotated[OneSeries, Query()], request: Request
) -> ItemRecomputation:
    """Make an item again, from its set and state as they were logged. Nothing is stored."""
    engine = engine_of(request)
    done = await engine.database.read(queries.find_done, name, run)
    logged = await engine.database.read(items.find_item, name, run, one.series)
    return await engine.pricing.run(lambda: recomputed(logged, done.record))


@router.post(
    f"{_RUN}/approvals",
    response_model=Approvals,
    responses=documented(409),
    dependencies=[Depends(plan_name), Depends(_run_id)],
)
async def approve_items(body: ApprovalsRequest, request: Request) -> Response:
    """Approve, hold or override items: all of them, or if one is refused none."""
    name, run = name_of(request), entry_of(request, "run")
    return respond(await approvals.approve(engine_of(request), name, run, body, key_of(request)))


@router.get(
    f"{_RUN}/export",
    response_class=Response,
    responses=downloading("text/csv", _WORKBOOK) | documented(409),
)
async def export_changes(
    name: PlanName, run: EntryId, asked: Annotated[Exporting, Query()], request: Request
) -> Response:
    """The approved changes, with a row for each SKU. They are then taken to be on the shelves."""
    engine = engine_of(request)
    export = await engine.database.read(read_export, name, run, asked)
    content = await engine.histories.run(lambda: export.file(asked))
    if may_write(request):
        await engine.database.write(mark_exported, name, run, export.approvals)
    if asked.format == "xlsx":
        return download(content, "prices.xlsx", _WORKBOOK)
    return download(content, "prices.csv", "text/csv")


@router.get("/plans/{name}/results", responses=documented(409))
async def get_results(name: PlanName, request: Request) -> SeasonResults:
    """What the season has earned against its first forecast, and against the holdout."""
    engine = engine_of(request)
    with engine.histories.place():
        books = await engine.database.read(read_books, name)
        return await engine.histories.run(lambda: results_of(books))
