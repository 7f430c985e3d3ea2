"""The approved changes of a review, as a file for the tills."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from sellthrough.fields import Frozen
from sellthrough.planning.reasons import Words
from sellthrough_service.db.schema import plan_runs
from sellthrough_service.plans.runs import items
from sellthrough_service.plans.runs.items import Logged
from sellthrough_service.plans.runs.queries import find_done
from sellthrough_service.plans.stored.uploads import sent_body
from sellthrough_service.plans.tills import Format, Was, changes_of, till_file


class Exporting(Frozen):
    format: Format = "csv"
    was: Was = "list_price"
    """The price to show struck through."""


class Export(NamedTuple):
    changed: list[tuple[Logged, float]]
    words: Words
    products: bytes | None

    def file(self, asked: Exporting) -> bytes:
        changes = [
            change
            for logged, price in self.changed
            for change in changes_of(
                logged.case, price, logged.inputs.skus, self.words.unit, asked.was
            )
        ]
        decimals = (
            self.words.decimals
            if all(one.price % 1 == 0 for one in changes)
            else max(self.words.decimals, 2)
        )
        return till_file(changes, asked.format, decimals, self.products)


def read_export(connection: Connection, name: str, run: str, asked: Exporting) -> Export:
    """With those of the review's earlier runs, which later ones take to be on the shelf already."""
    done, c = find_done(connection, name, run), plan_runs.c
    so_far = select(c.id).filter_by(plan=name, status="done", t=done.t).where(c.id <= run)
    changed: dict[str, tuple[Logged, float]] = {}
    for id in connection.scalars(so_far.order_by(c.id)).all():
        approvals = items.latest_approvals(connection, id)
        for series, logged in items.read_items(connection, id, approvals).items():
            if (price := approvals[series].price) != logged.item.current_price:
                # The first run's has the price that was there before the review.
                changed[series] = changed[series][0] if series in changed else logged, price
    products = sent_body(connection, name, kind="products") if asked.format == "shopify" else None
    return Export(list(changed.values()), done.record.words, products)
