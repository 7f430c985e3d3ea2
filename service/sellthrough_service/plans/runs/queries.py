"""The stored runs. One that its worker has stopped keeping alive was cut short."""

from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, Select, func, insert, select, update

from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import new_id, plan_approvals, plan_items, plan_runs
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.plans.runs.models import Outcome, Run, RunRecord, Tally
from sellthrough_service.plans.stored.queries import Kept, find_plan, remember
from sellthrough_service.sets.revisions import Revised, keep_revisions

CUT_SHORT = "The run was cut short, as by a restart. Nothing of it was kept: start it again."
_SILENCE = timedelta(seconds=10)
_c = plan_runs.c
_Row = Row[*tuple[Any, ...]]


class Done(NamedTuple):
    id: str
    t: int
    version: int
    record: RunRecord


class Made(NamedTuple):
    record: RunRecord
    items: list[dict[str, Any]]
    """Rows of `plan_items`."""
    sets: list[Revised]


def begin_run(connection: Connection, name: str) -> tuple[Run, bool]:
    """The run for the plan as it now is, and whether the caller is to make it."""
    kept = find_plan(connection, name, lock=True)
    if not (clock := kept.memory.clock):
        raise ConflictError("the plan has no sales yet: upload some", "name")
    unfailed = select(plan_runs).where(
        _c.plan == name, _c.version == kept.version, _c.status != "failed"
    )
    if row := connection.execute(unfailed.with_for_update()).first():
        if not _is_cut_short(row):
            return _shown(connection, kept, row), False
        fail_run(connection, row.id, CUT_SHORT)
    if "products" in kept.memory.options and kept.memory.counted is None:
        remember(
            connection, kept._replace(memory=kept.memory.model_copy(update={"counted": clock.end}))
        )
    id, now = new_id(), datetime.now(UTC)
    facts = {"id": id, "plan": name, "version": kept.version, "t": clock.end}
    connection.execute(
        insert(plan_runs), facts | {"at": now, "alive_at": now, "status": "running", "progress": 0}
    )
    return show_run(connection, name, id), True


def keep_alive(connection: Connection, id: str, progress: float) -> bool:
    """Whether the run is still wanted."""
    return _change(connection, id, progress=progress, alive_at=datetime.now(UTC))


def fail_run(connection: Connection, id: str, error: str) -> None:
    _change(connection, id, status="failed", error=error)


def finish_run(connection: Connection, id: str, made: Made) -> None:
    if _change(connection, id, status="done", progress=1, document=made.record.model_dump_json()):
        keep_revisions(connection, made.sets)
        if made.items:
            connection.execute(insert(plan_items), [row | {"run": id} for row in made.items])


def show_run(connection: Connection, name: str, id: str) -> Run:
    return _shown(connection, find_plan(connection, name), _find(connection, name, id))


def list_runs(connection: Connection, name: str, page: TimePaging) -> tuple[list[Run], str | None]:
    kept = find_plan(connection, name)
    rows, cursor = page_by_time(connection, plan_runs, select(plan_runs).filter_by(plan=name), page)
    return [_shown(connection, kept, row) for row in rows], cursor


def find_done(connection: Connection, name: str, id: str) -> Done:
    require_done(connection, name, id)
    return _done(_find(connection, name, id))


def require_done(connection: Connection, name: str, id: str) -> None:
    status = connection.scalar(select(_c.status).filter_by(plan=name, id=id))
    if status is None:
        _find(connection, name, id)
    if status != "done":
        raise ConflictError("has no items, since it is not done", "run")


def require_latest(connection: Connection, name: str, id: str) -> None:
    later = select(plan_runs).where(_c.plan == name, _c.id > id, _c.status != "failed")
    if not all(map(_is_cut_short, connection.execute(later).all())):
        raise ConflictError("a later run has replaced it: use that one", "run")


def reviews(connection: Connection, kept: Kept) -> list[Done]:
    """The last run of each review, in order of time. Rows that were dropped may have had later."""
    last = select(func.max(_c.id)).filter_by(plan=kept.name, status="done").group_by(_c.t)
    query = select(plan_runs).where(_c.id.in_(last), _c.t <= kept.now).order_by(_c.t)
    return list(map(_done, connection.execute(query)))


def same_review(id: str) -> Select[str]:
    """The ids of the runs for this one's review, up to itself."""
    own = plan_runs.alias()
    is_alike = (own.c.plan == _c.plan) & (own.c.t == _c.t)
    return select(_c.id).join(own, is_alike).where(own.c.id == id, _c.id <= id)


def _find(connection: Connection, name: str, id: str) -> _Row:
    if row := connection.execute(select(plan_runs).filter_by(plan=name, id=id)).first():
        return row
    find_plan(connection, name)
    raise NotFoundError("the plan has no run with this id", "run")


def _done(row: _Row) -> Done:
    return Done(row.id, row._mapping["t"], row.version, RunRecord.model_validate_json(row.document))


def _change(connection: Connection, id: str, **values: object) -> bool:
    change = update(plan_runs).filter_by(id=id, status="running").values(values)
    return bool(connection.execute(change).rowcount)


def _is_cut_short(row: _Row) -> bool:
    return bool(row.status == "running" and datetime.now(UTC) - row.alive_at > _SILENCE)


def _shown(connection: Connection, kept: Kept, row: _Row) -> Run:
    is_cut_short = _is_cut_short(row)
    return Run(
        **dict(_done(row).record.outcome if row.document else Outcome()),
        id=row.id,
        at=row.at,
        status="failed" if is_cut_short else row.status,
        progress=row.progress,
        error=CUT_SHORT if is_cut_short else row.error,
        current=row.version == kept.version,
        approvals=tally(connection, [row.id]),
    )


def tally(connection: Connection, runs: list[str]) -> Tally:
    items, action = plan_items.c, plan_approvals.c.action
    query = (
        select(action, func.count())
        .select_from(plan_items.outerjoin(plan_approvals, plan_approvals.c.id == items.approval))
        .where(items.run.in_(runs), action.is_not(None) | (items.price != items.current_price))
        .group_by(action)
    )
    names = {"approve": "approved", "hold": "held", "override": "overridden", None: "open"}
    return Tally(**{names[action]: count for action, count in connection.execute(query)})
