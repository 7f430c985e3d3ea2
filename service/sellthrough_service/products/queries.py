"""The stored products. Whatever changes one, or its counts or decisions, locks its row first."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Self
from unicodedata import normalize
from zoneinfo import ZoneInfo

from sqlalchemy import Connection, RowMapping, bindparam, select, update

from sellthrough_service.db.conditions import Condition
from sellthrough_service.db.connecting import insert_if_new
from sellthrough_service.db.names import require_printable
from sellthrough_service.db.schema import observations, products, shelf_prices
from sellthrough_service.errors import ConflictError, NotFoundError
from sellthrough_service.products.summary import SETTLED
from sellthrough_service.products.terms import Terms
from sellthrough_service.products.times import local
from sellthrough_service.sets.queries import Configured, find_set
from sellthrough_service.sets.revisions import Revised, keep_revisions, read_revision, revision_of

_UPDATE = update(products).where(products.c.id == bindparam("product"))
_AMONG = products.c.id.in_(bindparam("ids", expanding=True))
_FIND = select(products).where(_AMONG)
# In one order, so that two batches cannot each wait for the other.
_LOCK = _FIND.order_by(products.c.id).with_for_update()


@dataclass(frozen=True)
class Stored:
    id: str
    terms: Terms
    own_revision: str | None
    version: int
    created_in: int
    is_deleted: bool
    has_counts: bool

    @classmethod
    def of(cls, row: RowMapping) -> Self:
        zone = ZoneInfo(row["timezone"])
        fields = {name: row[name] for name in Terms.model_fields}
        times = {name: local(row[name], zone) for name in ("starts_at", "ends_at") if row[name]}
        return cls(
            id=row["id"],
            terms=Terms.model_validate(fields | times),
            own_revision=row["own_revision"],
            version=row["version"],
            created_in=row["created_in"],
            is_deleted=row["deleted_at"] is not None,
            has_counts=row["latest_observation"] is not None,
        )

    @property
    def revision(self) -> str:
        return revision_of(f"{self.terms.model_dump_json(exclude_none=True)}{self.own_revision}")

    def find_set(self, connection: Connection, configured: Configured) -> Revised:
        if self.own_revision:
            return read_revision(connection, self.own_revision)
        return find_set(connection, configured, self.terms.parameter_set or "")


def find_all(
    connection: Connection, ids: Iterable[str], *, lock: bool = False
) -> dict[str, Stored]:
    """Deleted ones too."""
    rows = connection.execute(_LOCK if lock else _FIND, {"ids": list(set(ids))}).mappings()
    return {row["id"]: Stored.of(row) for row in rows}


def existing(product: Stored | None, field: str = "id", *, or_deleted: bool = False) -> Stored:
    if product is None or (product.is_deleted and not or_deleted):
        raise NotFoundError("no product has this id; PUT /products/{id} creates one", field)
    return product


def find(
    connection: Connection, id: str, *, lock: bool = False, or_deleted: bool = False
) -> Stored:
    return existing(find_all(connection, [id], lock=lock).get(id), or_deleted=or_deleted)


def put_product(
    connection: Connection,
    configured: Configured,
    id: str,
    terms: Terms,
    own: Revised | None,
    condition: Condition,
) -> bool:
    """Whether it is new."""
    if own:
        keep_revisions(connection, [own])
    else:
        find_set(connection, configured, terms.parameter_set or "", keep=True)
    own_revision = own.revision if own else None
    fields: dict[str, Any] = dict(terms) | {"own_revision": own_revision, "deleted_at": None}
    first = {"id": id, "version": 1, "created_in": 1, "search_text": folded(id)}
    require_printable(connection, products.c.id, id)
    insertion = insert_if_new(connection, products)
    if connection.execute(insertion, fields | first | {"priority": SETTLED}).rowcount:
        condition.check(None)
        return True
    old = find(connection, id, lock=True, or_deleted=True)
    condition.check(None if old.is_deleted else old.revision)
    if old.is_deleted:
        fields["created_in"] = old.version + 1
    elif (old.terms, old.own_revision) == (terms, own_revision):
        return False
    elif old.terms.currency != terms.currency and old.has_counts:
        detail = f"the product's counts are in {old.terms.currency}: delete the product first"
        raise ConflictError(detail, "currency")
    connection.execute(_UPDATE, fields | {"product": id, "version": old.version + 1})
    return old.is_deleted


def delete_product(connection: Connection, id: str, condition: Condition) -> None:
    """Its counts and shelf prices are withdrawn. They and its decisions stay in the record."""
    product, now = find(connection, id, lock=True), datetime.now(UTC)
    condition.check(product.revision)
    version = product.version + 1
    for reports in (observations, shelf_prices):
        withdrawal = update(reports).filter_by(product=id, withdrawn_in=None)
        connection.execute(withdrawal.values(withdrawn_at=now, withdrawn_in=version))
    blank = {"priority": SETTLED, "latest_observation": None, "latest_decision": None}
    connection.execute(_UPDATE, blank | {"product": id, "version": version, "deleted_at": now})


def folded(text: str) -> str:
    """For searching. The databases' own `lower` differ outside ASCII."""
    return normalize("NFKC", text).casefold()


class SetsInUse:
    """Many products' sets, each read once."""

    def __init__(self, connection: Connection, configured: Configured) -> None:
        self._connection = connection
        self._configured = configured
        self._found: dict[tuple[str | None, str | None], Revised] = {}

    def of(self, product: Stored) -> Revised:
        if (source := (product.terms.parameter_set, product.own_revision)) not in self._found:
            self._found[source] = product.find_set(self._connection, self._configured)
        return self._found[source]
