"""The decision log.

A case is read, decided with no lock held, and then logged with the product's version as it was
read. So a count that arrives meanwhile simply comes after the decision.
"""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, insert, select

from sellthrough import InputError
from sellthrough_service.errors import NotFoundError
from sellthrough_service.products.deciding import Case
from sellthrough_service.products.decisions import Advice, Decision
from sellthrough_service.products.times import local, read_time
from sellthrough_service.storage.counts import counts_as_of
from sellthrough_service.storage.paging import TimePaging, page_by_time
from sellthrough_service.storage.products import (
    LATEST_DECISION,
    Stored,
    existing,
    find,
    find_all,
    summarise,
)
from sellthrough_service.storage.revisions import Revised, keep_revision, read_revision
from sellthrough_service.storage.schema import decisions
from sellthrough_service.storage.sets import Configured

_c = decisions.c
_BY_KEY = select(_c.requested_at, _c.document).where(
    _c.product == bindparam("id"), _c.idempotency_key == bindparam("key")
)
_BEFORE = LATEST_DECISION.where(_c.at < bindparam("counted"))
_SINCE = LATEST_DECISION.where(_c.at.between(bindparam("counted"), bindparam("at")))


class Question(NamedTuple):
    product: str
    at: str | None


class Open(NamedTuple):
    """A question that the log does not answer yet."""

    case: Case
    revised: Revised
    requested_at: datetime | None


def read_cases(
    connection: Connection,
    configured: Configured,
    questions: Sequence[Question],
    key: str | None,
    field: str,
) -> list[Open | Decision | InputError]:
    """`field` is where the caller named the product."""
    found = find_all(connection, (question.product for question in questions))
    results: list[Open | Decision | InputError] = []
    for id, text in questions:
        try:
            product = existing(found.get(id), field)
            zone = product.terms.zone
            at = None if text is None else read_time(text, zone, "at", date_means="start")
            logged = _logged(connection, id, key, at)
            results.append(logged or _open(connection, configured, product, at))
        except InputError as error:
            results.append(error)
    return results


def log_decisions(
    connection: Connection, made: Sequence[tuple[Open, Decision]], key: str | None
) -> list[Decision | InputError]:
    """Each decision, or the one that another request with the same key logged first."""
    for revised in sorted({question.revised for question, _ in made}):
        keep_revision(connection, revised)
    locked = find_all(connection, (decision.product for _, decision in made), lock=True)
    results: list[Decision | InputError] = []
    for question, decision in made:
        try:
            logged = _logged(connection, decision.product, key, question.requested_at)
        except InputError as error:
            results.append(error)
            continue
        if not logged:
            row = {
                "id": decision.id,
                "product": decision.product,
                "at": decision.at,
                "price": decision.price,
                "warnings": len(decision.warnings),
                "decided_in": question.case.product_version,
                "revision": question.revised.revision,
                "idempotency_key": key,
                "requested_at": question.requested_at,
                "document": decision.model_dump_json(),
            }
            connection.execute(insert(decisions), row)
        results.append(logged or decision)
    for product in locked.values():
        if not product.is_deleted:
            summarise(connection, product, product.version)
    return results


def find_decision(connection: Connection, id: str, decision_id: str) -> Decision:
    query = select(_c.document).where(_c.product == id, _c.id == decision_id)
    if document := connection.scalar(query):
        return Decision.model_validate_json(document)
    find(connection, id, or_deleted=True)
    raise NotFoundError("the product has no decision with this id", "decision")


def case_of(connection: Connection, decision: Decision) -> Case:
    """As it was when the decision was made, whatever has changed since."""
    inputs = decision.inputs
    return Case(
        product=decision.product,
        product_version=inputs.product_version,
        terms=inputs.terms,
        parameters=read_revision(connection, inputs.parameters_revision).parameters,
        parameters_revision=inputs.parameters_revision,
        counts=counts_as_of(connection, decision.product, inputs.product_version),
        advice=inputs.advice,
        at=decision.at,
    )


def list_decisions(
    connection: Connection, id: str, page: TimePaging
) -> tuple[list[Decision], str | None]:
    find(connection, id, or_deleted=True)
    query = select(_c.id, _c.at, _c.document).where(_c.product == id)
    rows, cursor = page_by_time(connection, decisions, query, page)
    return [Decision.model_validate_json(row.document) for row in rows], cursor


def _logged(
    connection: Connection, id: str, key: str | None, requested_at: datetime | None
) -> Decision | None:
    if key is None or not (row := connection.execute(_BY_KEY, {"id": id, "key": key}).first()):
        return None
    if row.requested_at != requested_at:
        detail = "was used for this product with another `at`: send a new key"
        raise InputError(detail, "Idempotency-Key")
    return Decision.model_validate_json(row.document)


def _open(
    connection: Connection, configured: Configured, product: Stored, requested_at: datetime | None
) -> Open:
    at = requested_at or datetime.now(UTC)
    revised = product.find_set(connection, configured)
    counts = counts_as_of(connection, product.id, product.version)
    counted = max((count.at for count in counts if count.at <= at), default=at)
    keys = {"id": product.id, "since": product.created_in, "counted": counted, "at": at}
    rows = [row for query in (_BEFORE, _SINCE) for row in connection.execute(query, keys)]
    case = Case(
        product=product.id,
        product_version=product.version,
        terms=product.terms,
        parameters=revised.parameters,
        parameters_revision=revised.revision,
        counts=counts,
        advice=[Advice(at=local(row.at, product.terms.zone), price=row.price) for row in rows],
        at=at,
    )
    return Open(case, revised, requested_at)
