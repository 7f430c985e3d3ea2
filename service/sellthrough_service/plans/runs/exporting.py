"""The approved changes of a review, as a file for the tills."""

from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select, update

from sellthrough.fields import Frozen
from sellthrough.planning.reasons import Words
from sellthrough_service.db.schema import plan_approvals
from sellthrough_service.plans.runs import items
from sellthrough_service.plans.runs.items import Logged
from sellthrough_service.plans.runs.queries import find_done, require_latest, same_review
from sellthrough_service.plans.stored.queries import find_plan
from sellthrough_service.plans.stored.uploads import sent_body
from sellthrough_service.plans.tills import Format, Was, changes_of, till_file


class Exporting(Frozen):
    format: Format = "csv"
    was: Was = "list_price"
    """The price to show struck through."""


class Export(NamedTuple):
    changed: list[tuple[Logged, float]]
    approvals: list[str]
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
    """What the review has exported before is in it again, so that a hold can take that back."""
    done, c = find_done(connection, name, run), plan_approvals.c
    require_latest(connection, name, run)
    sent = select(c.series, c.id, c.price).where(c.run.in_(same_review(run)), c.exported)
    chosen = {series: (id, price) for series, id, price in connection.execute(sent.order_by(c.id))}
    for series, one in items.decided(connection, run).items():
        if one.price != one.was or series in chosen:
            chosen[series] = one.id, one.price
    found = items.read_items(connection, run, chosen)
    changed = [(logged, chosen[series][1]) for series, logged in found.items()]
    products = sent_body(connection, name, kind="products") if asked.format == "shopify" else None
    return Export(changed, [chosen[series][0] for series in found], done.record.words, products)


def mark_exported(connection: Connection, name: str, run: str, approvals: list[str]) -> None:
    """From then on their prices may be on the shelves, whatever a later run would advise."""
    find_plan(connection, name, lock=True)
    require_latest(connection, name, run)
    if approvals:
        marking = update(plan_approvals).filter_by(id=bindparam("approval")).values(exported=True)
        connection.execute(marking, [{"approval": id} for id in sorted(approvals)])
