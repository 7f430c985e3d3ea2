"""Reading a run's items."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema
from sqlalchemy import Connection, Row, Select, select, tuple_

from sellthrough.fields import Frozen
from sellthrough.planning.cases import StyleCase
from sellthrough_service.db.paging import Limit, cut
from sellthrough_service.db.schema import parameter_revisions, plan_approvals, plan_items
from sellthrough_service.errors import NotFoundError
from sellthrough_service.plans.runs.models import (
    Action,
    Approval,
    ItemDetail,
    ItemFacts,
    ItemInputs,
    RunItem,
)
from sellthrough_service.plans.runs.queries import require_done, same_review
from sellthrough_service.products.queries import folded
from sellthrough_service.sets.revisions import Revised

Text = Annotated[str, Field(max_length=1100, pattern=r"^[^\x00]*$")]

_c = plan_items.c
_DECIDED = plan_items.outerjoin(plan_approvals, plan_approvals.c.id == _c.approval)
_SHOWN = select(_c.position, _c.document, plan_approvals.c.document.label("approval")).select_from(
    _DECIDED
)
IS_CHANGE = _c.price != _c.current_price
# Well under the number of values that a statement may have.
_AT_ONCE = 5000


class ItemSearch(Frozen):
    limit: Limit = 100
    cursor: Annotated[str, Field(pattern=r"^[0-9]{0,9}$")] = ""
    """The `next` of the page before."""
    sort: Literal[
        "list", "series", "current_price", "price", "percent_off", "stock", "cover", "gain"
    ] = "list"
    """`list` is changes first, and then by gain."""
    descending: bool = False
    search: Text = ""
    """Text that the series contains, in any case."""
    category: Text | SkipJsonSchema[None] = None
    change: bool | SkipJsonSchema[None] = None
    """Only the items whose price is to change, or only the others."""
    warning: bool | SkipJsonSchema[None] = None
    """Likewise, for those with a warning."""
    action: Literal[Action, "none"] | SkipJsonSchema[None] = None
    """Only those with this as their latest."""


class Logged(NamedTuple):
    item: RunItem
    inputs: ItemInputs
    revised: Revised

    @property
    def case(self) -> StyleCase:
        return self.inputs.case(self.item, self.revised.parameters)


class Decided(NamedTuple):
    """An item's latest approval."""

    id: str
    price: float
    was: float
    advised: float


def list_items(
    connection: Connection, name: str, run: str, page: ItemSearch
) -> tuple[list[RunItem], str | None]:
    require_done(connection, name, run)
    query = _filtered(select(_c.position).select_from(_DECIDED).where(_c.run == run), page)
    order = [_c.position] if page.sort == "list" else [_c[page.sort], _c.position]
    if page.cursor:
        previous = plan_items.alias()
        keys = select(*(previous.c[column.name] for column in order))
        last = keys.filter_by(run=run, position=int(page.cursor)).scalar_subquery()
        query = query.where(tuple_(*order) < last if page.descending else tuple_(*order) > last)
    ordered = [column.desc() if page.descending else column for column in order]
    # The page is found first, so that no other item's document is read.
    positions = connection.scalars(query.order_by(*ordered).limit(page.limit + 1)).all()
    shown = _SHOWN.where(_c.run == run, _c.position.in_(positions)).order_by(*ordered)
    rows = connection.execute(shown).all()
    rows, cursor = cut(rows, page.limit, lambda row: str(row.position))
    return list(map(_item, rows)), cursor


def read_items(
    connection: Connection, run: str, series: Collection[str] | None = None
) -> dict[str, Logged]:
    """Those named that there are, or else all."""
    sets = parameter_revisions.c
    query = _SHOWN.add_columns(_c.inputs, sets.revision, sets.parameters).where(_c.run == run)
    query = query.join(parameter_revisions, sets.revision == _c.revision).order_by(_c.position)
    names = list(series or ())
    parts = [
        query.where(_c.series.in_(names[i : i + _AT_ONCE])) for i in range(0, len(names), _AT_ONCE)
    ]
    found = (
        Logged(
            _item(row),
            ItemInputs.model_validate_json(row.inputs),
            Revised(row.revision, row.parameters),
        )
        for part in ([query] if series is None else parts)
        for row in connection.execute(part)
    )
    return {one.item.series: one for one in found}


def find_item(connection: Connection, name: str, run: str, series: str) -> Logged:
    require_done(connection, name, run)
    if not (found := read_items(connection, run, [series])):
        raise NotFoundError("the run has no item for this series", "series")
    return found[series]


def show_item(connection: Connection, name: str, run: str, series: str) -> ItemDetail:
    item, inputs, _ = find_item(connection, name, run, series)
    made = plan_approvals.c
    log = select(made.document).where(made.run.in_(same_review(run)), made.series == series)
    log = log.order_by(made.id)
    approvals = list(map(Approval.model_validate_json, connection.scalars(log)))
    facts = {field: getattr(inputs, field) for field in ItemFacts.model_fields}
    return ItemDetail(**dict(item), **facts, approvals=approvals)


def open_changes(connection: Connection, run: str) -> list[str]:
    query = select(_c.series).where(_c.run == run, IS_CHANGE, _c.approval.is_(None))
    return list(connection.scalars(query.order_by(_c.position)))


def latest_approvals(connection: Connection, run: str) -> dict[str, Approval]:
    query = select(_c.series, plan_approvals.c.document).select_from(_DECIDED)
    rows = connection.execute(query.where(_c.run == run, _c.approval.is_not(None)))
    return {series: Approval.model_validate_json(document) for series, document in rows}


def decided(connection: Connection, run: str) -> dict[str, Decided]:
    query = select(_c.series, _c.approval, plan_approvals.c.price, _c.current_price, _c.price)
    query = query.select_from(_DECIDED).where(_c.run == run, _c.approval.is_not(None))
    return {series: Decided(*rest) for series, *rest in connection.execute(query)}


def held_out(connection: Connection, run: str) -> set[str]:
    return set(connection.scalars(select(_c.series).filter_by(run=run, held_out=True)))


def _filtered(query: Select[*tuple[Any, ...]], page: ItemSearch) -> Select[*tuple[Any, ...]]:
    if page.search:
        query = query.where(_c.search_text.contains(folded(page.search), autoescape=True))
    if page.category is not None:
        query = query.where(_c.category == page.category)
    if page.change is not None:
        query = query.where(IS_CHANGE if page.change else ~IS_CHANGE)
    if page.warning is not None:
        query = query.where(_c.has_warning == page.warning)
    if page.action:
        query = query.where(
            plan_approvals.c.action == (None if page.action == "none" else page.action)
        )
    return query


def _item(row: Row[*tuple[Any, ...]]) -> RunItem:
    item = RunItem.model_validate_json(row.document)
    if row.approval is None:
        return item
    return item.model_copy(update={"approval": Approval.model_validate_json(row.approval)})
