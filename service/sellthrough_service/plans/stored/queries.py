"""The stored plans and their rows."""

import datetime
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, insert, select, update

from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.connecting import insert_if_new
from sellthrough_service.db.names import require_printable
from sellthrough_service.db.paging import cut
from sellthrough_service.db.schema import plan_approvals, plan_rows, plan_runs, plans
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.plans.stored.terms import Kind, Memory, PlanTerms, StoredPlan
from sellthrough_service.products.times import local
from sellthrough_service.sets.revisions import revision_of

MAX_PLANS = 1000


class Kept(NamedTuple):
    name: str
    terms: PlanTerms
    memory: Memory
    version: int

    @property
    def revision(self) -> str:
        return revision_of(_text(self.terms))

    @property
    def now(self) -> int:
        """The `t` of the review after the latest sales."""
        return self.memory.clock.end if self.memory.clock else 0

    def moment(self, face: datetime.datetime) -> datetime.datetime:
        return local(face.replace(tzinfo=self.terms.zone), self.terms.zone)


def find_plan(connection: Connection, name: str, *, lock: bool = False) -> Kept:
    query = select(plans).filter_by(name=name)
    if not (row := connection.execute(query.with_for_update() if lock else query).first()):
        raise NotFoundError("no plan has this name; PUT /plans/{name} creates one", "name")
    terms, memory = PlanTerms.model_validate_json(row.terms), Memory.model_validate_json(row.memory)
    return Kept(name, terms, memory, row.version)


def put_plan(connection: Connection, name: str, terms: PlanTerms, condition: Condition) -> bool:
    """Whether it is new."""
    require_printable(connection, plans.c.name, name)
    row = {"name": name, "terms": _text(terms), "version": 1, "memory": "{}"}
    if connection.execute(insert_if_new(connection, plans), row).rowcount:
        condition.check(None)
        if (connection.scalar(select(func.count()).select_from(plans)) or 0) > MAX_PLANS:
            raise ConflictError(f"{MAX_PLANS:,} plans are stored, which is the limit", "name")
        return True
    old = find_plan(connection, name, lock=True)
    condition.check(old.revision)
    if terms != old.terms:
        _require_changeable(connection, old, terms)
        change = {"terms": row["terms"], "version": old.version + 1}
        connection.execute(update(plans).filter_by(name=name).values(change))
    return False


def delete_plan(connection: Connection, name: str, condition: Condition) -> None:
    condition.check(find_plan(connection, name, lock=True).revision)
    connection.execute(delete(plans).filter_by(name=name))


def show_plan(connection: Connection, name: str) -> StoredPlan:
    kept = find_plan(connection, name)
    clock = kept.memory.clock
    latest = select(plan_runs.c.id).filter_by(plan=name).order_by(plan_runs.c.id.desc()).limit(1)
    return StoredPlan(
        **dict(kept.terms),
        name=name,
        revision=kept.revision,
        sales_until=kept.moment(clock.ends_at) if clock and clock.ends_at else None,
        uploaded=sorted(kept.memory.options),
        file_options=kept.memory.options.get("sales"),
        latest_run=connection.scalar(latest),
    )


def list_plans(
    connection: Connection, after: str, limit: int
) -> tuple[list[StoredPlan], str | None]:
    query = (
        select(plans.c.name).where(plans.c.name > after.replace("\0", "")).order_by(plans.c.name)
    )
    names, cursor = cut(connection.scalars(query.limit(limit + 1)).all(), limit, str)
    return [show_plan(connection, name) for name in names], cursor


def remember(connection: Connection, kept: Kept) -> None:
    """Of a plan that is locked."""
    change = {"memory": kept.memory.model_dump_json(exclude_defaults=True), "version": kept.version}
    connection.execute(update(plans).filter_by(name=kept.name).values(change))


def read_plan(connection: Connection, name: str) -> tuple[Kept, dict[Kind, bytes]]:
    """With its rows, all of one version."""
    while True:
        kept = find_plan(connection, name)
        query = select(plan_rows.c.kind, plan_rows.c.content).filter_by(plan=name)
        rows = dict(connection.execute(query).tuples().all())
        if connection.scalar(select(plans.c.version).filter_by(name=name)) == kept.version:
            return kept, rows


def put_rows(connection: Connection, name: str, kind: Kind, content: bytes) -> None:
    connection.execute(delete(plan_rows).filter_by(plan=name, kind=kind))
    connection.execute(insert(plan_rows), {"plan": name, "kind": kind, "content": content})


def is_under_way(connection: Connection, kept: Kept) -> bool:
    """Whether a price has been approved, or sales have come in since a run."""
    done = select(plan_runs.c.id).filter_by(plan=kept.name, status="done")
    earlier = done.where(plan_runs.c.t < kept.now).exists()
    approved = select(plan_approvals.c.id).where(plan_approvals.c.run.in_(done)).exists()
    return bool(connection.scalar(select(earlier | approved)))


def _require_changeable(connection: Connection, old: Kept, terms: PlanTerms) -> None:
    if clock := old.memory.clock:
        changed = {
            "time_unit": terms.time_unit not in (None, clock.unit),
            "starts_at": terms.start != old.terms.start,
            "currency": old.terms.currency not in (None, terms.currency),
        }
        for field in (field for field, differs in changed.items() if differs):
            raise ConflictError("cannot change once the plan has sales: make another plan", field)
    if terms.holdout != old.terms.holdout and is_under_way(connection, old):
        raise ConflictError("cannot change once the season is under way", "holdout")


def _text(terms: PlanTerms) -> str:
    return terms.model_dump_json(exclude_defaults=True)
