"""The decision log.

A case is read, decided with no lock held, and then logged with the product's version as it was
read. So a count that arrives meanwhile simply comes after the decision.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from sqlalchemy import Boolean, Connection, bindparam, insert, or_, select, tuple_, update

from sellthrough import InputError
from sellthrough.errors import attempted
from sellthrough_service.db.paging import TimePaging, page_by_time
from sellthrough_service.db.schema import decisions, products
from sellthrough_service.decisions.cases import Cases
from sellthrough_service.decisions.ledger import Case
from sellthrough_service.decisions.models import Conditions, Decision
from sellthrough_service.errors import NotFoundError
from sellthrough_service.products.queries import existing, find, find_all
from sellthrough_service.products.summary import summarise
from sellthrough_service.products.times import read_time
from sellthrough_service.sets.queries import Configured
from sellthrough_service.sets.revisions import Revised, keep_revisions

_c = decisions.c
_BY_KEY = select(_c.product, _c.requested_at, _c.document).where(
    _c.product.in_(bindparam("ids", expanding=True)), _c.idempotency_key == bindparam("key")
)
_other = decisions.alias()
_LATEST = select(_other.c.id).where(_other.c.id == products.c.latest_decision)
_HAS_LATER = _LATEST.where(_other.c.at > bindparam("at")).exists()
_HAS_NEWER = _LATEST.where(
    tuple_(_other.c.decided_in, _other.c.id)
    > tuple_(bindparam("decided_in"), bindparam("decision"))
).exists()
_DECIDED = update(products).where(
    products.c.id == bindparam("product"),
    products.c.deleted_at.is_(None),
    products.c.created_in <= bindparam("decided_in"),
    ~_HAS_NEWER,
    or_(bindparam("uses_every_count", type_=Boolean), ~_HAS_LATER),
)


class Ask(NamedTuple):
    product: str
    at: str | None
    conditions: Conditions


class Open(NamedTuple):
    """An ask that the log does not answer yet."""

    case: Case
    revised: Revised
    requested_at: datetime | None


def read_cases(
    connection: Connection,
    configured: Configured,
    asks: Sequence[Ask],
    key: str | None,
    field: str,
) -> list[Open | Decision | InputError]:
    """`field` is where the caller named the product."""
    found = find_all(connection, (ask.product for ask in asks))
    cases = Cases(connection, configured, found)
    keyed = _Keyed(connection, found, key)

    def read(ask: Ask) -> Open | Decision | InputError:
        id, text, conditions = ask
        product = existing(found.get(id), field)
        at = None if text is None else read_time(text, product.terms.zone, "at", date_means="start")
        revised = cases.set_of(product)
        logged = keyed.find(id, at, conditions)
        return logged or Open(cases.at(product, at or datetime.now(UTC), conditions), revised, at)

    return [attempted(read, ask) for ask in asks]


def log_decisions(
    connection: Connection, made: Sequence[tuple[Open, Decision]], key: str | None
) -> list[Decision | InputError]:
    """Each decision, or the one that another request with the same key logged first."""
    keep_revisions(connection, (asked.revised for asked, _ in made))
    locked = find_all(connection, (decision.product for _, decision in made), lock=True)
    keyed, rows, cases = _Keyed(connection, locked, key), [], {}
    results: list[Decision | InputError] = []
    for asked, decision in made:
        logged = keyed.find(decision.product, asked.requested_at, asked.case.conditions)
        results.append(logged or decision)
        if not logged:
            row = {
                "id": decision.id,
                "product": decision.product,
                "at": decision.at,
                "price": decision.price,
                "current_price": decision.inputs.state.current_price,
                "held_back": decision.held_back,
                "warnings": len(decision.warnings),
                "decided_in": asked.case.product_version,
                "revision": asked.revised.revision,
                "idempotency_key": key,
                "requested_at": asked.requested_at,
                "document": decision.model_dump_json(),
            }
            rows.append(row)
            keyed.note(row)
            cases[decision.id] = asked.case
    if rows:
        connection.execute(insert(decisions), rows)
        _note_decisions(connection, cases)
        summarise(connection, locked, new_version=False)
    return results


def find_decision(connection: Connection, id: str, decision_id: str) -> Decision:
    query = select(_c.document).where(_c.product == id, _c.id == decision_id)
    if document := connection.scalar(query):
        return Decision.model_validate_json(document)
    find(connection, id, or_deleted=True)
    raise NotFoundError("the product has no decision with this id", "decision")


def list_decisions(
    connection: Connection, id: str, page: TimePaging
) -> tuple[list[Decision], str | None]:
    find(connection, id, or_deleted=True)
    query = select(_c.id, _c.at, _c.document).where(_c.product == id)
    rows, cursor = page_by_time(connection, decisions, query, page)
    return [Decision.model_validate_json(row.document) for row in rows], cursor


class _Keyed:
    """The decisions that these products have under an idempotency key, if there is one."""

    def __init__(self, connection: Connection, ids: Iterable[str], key: str | None) -> None:
        rows = connection.execute(_BY_KEY, {"ids": list(ids), "key": key}) if key else ()
        self._key, self._rows = key, {row.product: row._asdict() for row in rows}

    def note(self, row: dict[str, Any]) -> None:
        if self._key:
            self._rows[row["product"]] = row

    def find(
        self, id: str, requested_at: datetime | None, conditions: Conditions
    ) -> Decision | InputError | None:
        if not (row := self._rows.get(id)):
            return None
        logged = Decision.model_validate_json(row["document"])
        if (row["requested_at"], logged.inputs.conditions) != (requested_at, conditions):
            detail = "was used for this product with another request: send a new key"
            return InputError(detail, "Idempotency-Key")
        return logged


def _note_decisions(connection: Connection, cases: Mapping[str, Case]) -> None:
    """By id. Each becomes its product's latest, unless it looks back or was overtaken.

    It looks back if it is for a time before the latest count, and was overtaken if another was made
    from newer counts while it was being priced. Going by `at` alone, one decision for a mistyped
    year would hide all that follow it.
    """
    rows = [
        {
            "product": case.product,
            "latest_decision": id,
            "decision": id,
            "at": case.at,
            "decided_in": case.product_version,
            "uses_every_count": case.counts[-1].at <= case.at,
        }
        for id, case in cases.items()
    ]
    connection.execute(_DECIDED, rows)
