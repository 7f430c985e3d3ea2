"""Routes that store plans, and take their uploads."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from sqlalchemy import Connection

from sellthrough import InputError
from sellthrough.fields import Frozen
from sellthrough_service.db.paging import Page, Paging, TimePaging
from sellthrough_service.errors import NotFoundError
from sellthrough_service.files import SalesOptions
from sellthrough_service.files.options import ListOptions
from sellthrough_service.files.products import ProductList, read_products
from sellthrough_service.plans.routing import UploadRoute
from sellthrough_service.plans.stored import queries, uploads
from sellthrough_service.plans.stored.reading import (
    ProductListRequest,
    SalesRequest,
    from_file,
    from_rows,
)
from sellthrough_service.plans.stored.state import Stored
from sellthrough_service.plans.stored.taking import Sending, take_products, take_sales
from sellthrough_service.plans.stored.terms import PlanTerms, StoredPlan
from sellthrough_service.plans.stored.uploads import Taken, Upload
from sellthrough_service.web.names import EntryId, PlanName, name_of, plan_name
from sellthrough_service.web.problems import documented
from sellthrough_service.web.routing import engine_of, parse_json, router_for
from sellthrough_service.web.stored import (
    Conditional,
    condition_of,
    conditional,
    creating,
    download,
    downloading,
    key_of,
    respond,
)
from sellthrough_service.web.uploads import file_operation, read_upload, split_query

router = router_for("plans")
_uploads = APIRouter(
    route_class=UploadRoute,
    dependencies=[Depends(plan_name)],
    responses=creating(Upload, 400, 404, 409, 413, 415, 422, 503),
)


class StoredPlans(Page[StoredPlan]): ...


class Uploads(Page[Upload]): ...


@router.get("/plans", response_model=StoredPlans)
async def list_plans(page: Annotated[Paging, Query()], request: Request) -> Response:
    """The stored plans, in order of name."""
    items, cursor = await engine_of(request).database.read(
        queries.list_plans, page.cursor, page.limit
    )
    return respond(StoredPlans(items=items, next=cursor))


@router.get("/plans/{name}", response_model=StoredPlan)
async def get_plan(name: PlanName, request: Request) -> Response:
    """One plan's terms, and how far its season has come."""
    return respond(await engine_of(request).database.read(queries.show_plan, name))


@router.put(
    "/plans/{name}",
    response_model=StoredPlan,
    responses=creating(StoredPlan, 409, 412),
    dependencies=[Depends(plan_name), Depends(conditional)],
)
async def put_plan(body: PlanTerms, request: Request) -> Response:
    """Create a plan, or change its terms. Its rows stay, and its runs are then out of date."""
    name, condition = name_of(request), condition_of(request)

    def put(connection: Connection) -> Response:
        is_new = queries.put_plan(connection, name, body, condition)
        return respond(queries.show_plan(connection, name), is_new=is_new)

    return await engine_of(request).database.write(put)


@router.delete("/plans/{name}", status_code=204, responses=documented(412))
async def delete_plan(name: PlanName, condition: Conditional, request: Request) -> None:
    """Delete a plan, with its uploads, runs and approvals."""
    await engine_of(request).database.write(queries.delete_plan, name, condition)


@_uploads.post(
    "/plans/{name}/sales",
    response_model=Upload,
    openapi_extra=file_operation(Sending, SalesOptions),
)
async def upload_sales(body: SalesRequest, request: Request) -> Response:
    """Add the latest sales, or the whole season again. Rows sent twice count once."""
    name, (form, content, _) = name_of(request), await read_upload(request)
    sending, options = split_query(request, Sending, SalesOptions)
    for option in options.model_fields_set if form == "json" else ():
        raise InputError("is for a file, and the body is JSON", option)

    def take(stored: Stored) -> Taken:
        if form == "json":
            read = from_rows(parse_json(content, SalesRequest), stored.kept, sending.kind)
        else:
            read = from_file(content, options, stored.kept, sending.kind)
        return take_sales(stored, read, sending)

    upload = await uploads.store(engine_of(request), name, content, key_of(request), take)
    return respond(upload, is_new=bool(upload.id))


@_uploads.post(
    "/plans/{name}/products", response_model=Upload, openapi_extra=file_operation(ListOptions)
)
async def upload_products(body: ProductListRequest, request: Request) -> Response:
    """Replace the product list. Its stock counts as of the next run's last sales."""
    name, (form, content, _) = name_of(request), await read_upload(request)
    listing, _rest = split_query(request, ListOptions, Frozen)

    def take(stored: Stored) -> Taken:
        if form == "json":
            products = ProductList(parse_json(content, ProductListRequest).rows(), {}, [])
        else:
            products = read_products(content, listing)
        return take_products(stored, products, content)

    upload = await uploads.store(engine_of(request), name, content, key_of(request), take)
    return respond(upload, is_new=bool(upload.id))


@router.get("/plans/{name}/uploads", response_model=Uploads)
async def list_uploads(
    name: PlanName, page: Annotated[TimePaging, Query()], request: Request
) -> Response:
    """The record of a plan's uploads, in order of time."""
    items, cursor = await engine_of(request).database.read(uploads.list_uploads, name, page)
    return respond(Uploads(items=items, next=cursor))


@router.get(
    "/plans/{name}/uploads/{upload}",
    response_class=Response,
    responses=downloading("application/octet-stream"),
)
async def get_upload(name: PlanName, upload: EntryId, request: Request) -> Response:
    """An upload's body as it was sent, whatever has been restated since."""
    content = await engine_of(request).database.read(uploads.sent_body, name, id=upload)
    if content is None:
        raise NotFoundError("the plan has no upload with this id", "upload")
    return download(content, upload)


router.include_router(_uploads)
