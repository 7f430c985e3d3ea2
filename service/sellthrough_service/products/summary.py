"""What a product's row says of its counts and decisions, so that a list needs no work for each."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Row,
    ScalarSelect,
    Table,
    bindparam,
    select,
    update,
)

from sellthrough.parameters.ladder import NEAR
from sellthrough_service.db.schema import decisions, observations, products, shelf_prices

NEEDS_CHANGE, HAS_WARNINGS, SETTLED = range(3)


def _latest(table: Table, *conditions: ColumnElement[bool]) -> ScalarSelect[str]:
    query = select(table.c.id).filter_by(product=products.c.id, withdrawn_in=None)
    return query.where(*conditions).order_by(table.c.at.desc()).limit(1).scalar_subquery()


_priced = observations.alias()
_posted = shelf_prices.alias()
_HAS_SHELF_PRICE = observations.c.price.is_not(None), observations.c.promotion.is_(False)
_SUMMARY = (
    select(
        products.c.id,
        products.c.version,
        products.c.followed_in,
        _latest(observations).label("observation"),
        _priced.c.price.label("counted"),
        _priced.c.at.label("counted_at"),
        _posted.c.price.label("posted"),
        _posted.c.at.label("posted_at"),
        _posted.c.recorded_in.label("posted_in"),
        decisions.c.price.label("advised"),
        decisions.c.current_price,
        decisions.c.decided_in,
        decisions.c.warnings,
    )
    .select_from(products)
    .outerjoin(_priced, _priced.c.id == _latest(observations, *_HAS_SHELF_PRICE))
    .outerjoin(_posted, _posted.c.id == _latest(shelf_prices))
    .outerjoin(decisions, decisions.c.id == products.c.latest_decision)
    .where(products.c.id.in_(bindparam("ids", expanding=True)), products.c.deleted_at.is_(None))
)
_UPDATE = update(products).where(products.c.id == bindparam("product"))


def summarise(connection: Connection, ids: Iterable[str], *, new_version: bool) -> None:
    """Bring locked products' rows up to date."""
    rows = []
    for found in connection.execute(_SUMMARY, {"ids": list(ids)}).all():
        version = found.version + new_version
        needs_change = _needs_change(found, version)
        was_current = new_version and found.version in (found.decided_in, found.followed_in)
        is_followed = was_current and found.posted_in == version and not needs_change
        otherwise = HAS_WARNINGS if found.warnings else SETTLED
        row = {
            "product": found.id,
            "version": version,
            "priority": NEEDS_CHANGE if needs_change else otherwise,
            "latest_observation": found.observation,
            "followed_in": version if is_followed else None,
        }
        rows.append(row)
    if rows:
        connection.execute(_UPDATE, rows)


def _needs_change(found: Row[*tuple[Any, ...]], version: int) -> bool:
    if found.advised is None:
        return False
    if found.decided_in == version and found.current_price is not None:
        return bool(found.advised != found.current_price)
    # Something has come since the decision, and may show that it was followed.
    is_count_later = found.counted_at and (
        not found.posted_at or found.counted_at > found.posted_at
    )
    reported = [found.posted, found.counted if is_count_later else None]
    return not any(_shows(price, found.advised, found.current_price) for price in reported if price)


def _shows(price: float, advised: float, former: float | None) -> bool:
    gap = abs(price - advised)
    return gap <= NEAR * advised and (former is None or gap <= abs(price - former))
