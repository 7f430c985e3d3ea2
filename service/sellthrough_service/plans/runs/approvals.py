"""Approving, holding or overriding a run's items. A request is stored whole or not at all."""

from datetime import UTC, datetime
from typing import Annotated, Any, Self

from pydantic import ConfigDict, Field, model_validator
from sqlalchemy import Connection, bindparam, insert, update

from sellthrough import InputError
from sellthrough.currencies import to_coins
from sellthrough.fields import Flag, Frozen, Positive, Result
from sellthrough.planning.overrides import Override, appraise
from sellthrough_service.db.schema import new_id, plan_approvals, plan_items
from sellthrough_service.engine import Engine
from sellthrough_service.errors import ConflictError
from sellthrough_service.plans.runs import items
from sellthrough_service.plans.runs.items import Logged, Text
from sellthrough_service.plans.runs.models import Action, Approval, RunRecord, Tally
from sellthrough_service.plans.runs.queries import Done, find_done, tally
from sellthrough_service.plans.stored.queries import find_plan
from sellthrough_service.studies.routing import MAX_SERIES

# An override beyond these multiples of the list price is a slip.
_CHEAPEST, _DEAREST = 0.05, 3
_EXAMPLE: dict[str, Any] = {
    "items": [{"series": "coat", "action": "hold", "note": "In the window"}]
}


class Verdict(Frozen):
    series: Text
    """The item's."""
    action: Action
    """`hold` keeps today's price."""
    price: Positive | None = None
    """For `override`."""
    note: Annotated[str, Field(strict=True, max_length=1000)] | None = None
    """For the log."""

    @model_validator(mode="after")
    def _override_has_a_price(self) -> Self:
        if self.action == "override" and self.price is None:
            raise InputError("an override needs it", "price")
        return self


class ApprovalsRequest(Frozen):
    """Decisions on a run's items. A later one for the same item replaces the earlier."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    items: Annotated[list[Verdict], Field(max_length=MAX_SERIES)] = Field(default_factory=list)
    """Each for another series."""
    approve_rest: Flag = False
    """Also approve every change that nobody has decided on."""
    preview: Flag = False
    """Say what each would cost and break, and store nothing."""


class Approvals(Result):
    items: list[Approval]
    """In the order of the request, and then the rest."""
    approvals: Tally
    """For the whole run."""


async def approve(
    engine: Engine, name: str, run: str, request: ApprovalsRequest, key: str | None
) -> Approvals:
    done, logged, rest = await engine.database.read(_read, name, run, request)
    verdicts = [*request.items, *(Verdict(series=series, action="approve") for series in rest)]
    made = await engine.pricing.run(lambda: _approvals(verdicts, logged, done.record, key))
    if request.preview:
        return Approvals(items=made, approvals=await engine.database.read(tally, [run]))
    return await engine.database.write(_log, name, done, made, set(rest))


def _read(
    connection: Connection, name: str, run: str, request: ApprovalsRequest
) -> tuple[Done, dict[str, Logged], list[str]]:
    done = find_done(connection, name, run)
    _require_current(connection, name, done, lock=False)
    named = {one.series for one in request.items}
    undecided = items.open_changes(connection, run) if request.approve_rest else []
    rest = [series for series in undecided if series not in named]
    return done, items.read_items(connection, run, [*named, *rest]), rest


def _approvals(
    verdicts: list[Verdict], logged: dict[str, Logged], record: RunRecord, key: str | None
) -> list[Approval]:
    made: dict[str, Approval] = {}
    for index, verdict in enumerate(verdicts):
        try:
            if verdict.series in made or verdict.series not in logged:
                raise InputError("is named twice, or is no item of this run", "series")
            price, (cost, breaks) = _priced(verdict, logged[verdict.series], record)
        except InputError as error:
            raise error.within("items", index) from None
        given = verdict.model_dump() | {"price": price, "cost": cost, "breaks": breaks}
        made[verdict.series] = Approval.model_validate(
            given | {"key": key, "at": datetime.now(UTC)}
        )
    return list(made.values())


def _priced(verdict: Verdict, logged: Logged, record: RunRecord) -> tuple[float, Override]:
    item, price = logged.item, verdict.price or 0
    if item.held_out:
        if verdict.action == "override":
            raise InputError("is held out, so its price is set outside the plan", "series")
        return item.current_price, Override(0, None)
    if verdict.action != "override":
        meant = item.price if verdict.action == "approve" else item.current_price
        if price not in (0, meant):
            raise InputError(f"{verdict.action} means {meant:g}: override to set another", "price")
        return meant, Override(0 if meant == item.price else item.cost_of_waiting, None)
    decimals = record.words.decimals if record.outcome.currency else max(record.words.decimals, 2)
    if to_coins(price, decimals) != price:
        raise InputError(f"may have {decimals} decimals at most", "price")
    if not _CHEAPEST <= price / item.list_price <= _DEAREST:
        raise InputError(f"is too far from the list price, {item.list_price:g}: check it", "price")
    return price, appraise(logged.case, price, item.price, record.terms, record.words.decimals)


def _log(
    connection: Connection, name: str, done: Done, made: list[Approval], rest: set[str]
) -> Approvals:
    _require_current(connection, name, done, lock=True)
    standing = items.latest_approvals(connection, done.id)
    shown, rows = [], []
    for one in made:
        old = standing.get(one.series)
        # Sent again, it changes nothing. Nor does approving the rest undo what was just decided.
        if old and (
            one.series in rest
            or (old.action, old.price, old.note) == (one.action, one.price, one.note)
        ):
            shown.append(old)
            continue
        shown.append(one)
        facts = {"series": one.series, "action": one.action, "price": one.price, "exported": False}
        rows.append(facts | {"id": new_id(), "run": done.id, "document": one.model_dump_json()})
    if rows:
        connection.execute(insert(plan_approvals), rows)
        pointing = update(plan_items).filter_by(run=done.id, series=bindparam("name"))
        connection.execute(
            pointing, [{"name": row["series"], "approval": row["id"]} for row in rows]
        )
    return Approvals(items=shown, approvals=tally(connection, [done.id]))


def _require_current(connection: Connection, name: str, done: Done, *, lock: bool) -> None:
    if find_plan(connection, name, lock=lock).version != done.version:
        raise ConflictError(
            "an upload or a change to the plan has outdated it: start another", "run"
        )
