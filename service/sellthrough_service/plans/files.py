"""A plan from a shop's files, for the command and the route alike."""

from datetime import UTC
from typing import NamedTuple

from sellthrough import InputError, Notice
from sellthrough.planning import Planned
from sellthrough.planning.valuing import Valuer
from sellthrough_service.files import SalesFile, SalesOptions
from sellthrough_service.files.limits import Limits
from sellthrough_service.files.options import ListOptions
from sellthrough_service.files.products import ProductList, read_products
from sellthrough_service.files.times.timeline import zone_named
from sellthrough_service.plans.joining import join
from sellthrough_service.plans.requests import FileBrief
from sellthrough_service.plans.season import SeasonRows
from sellthrough_service.plans.sources import Sources, about, read_past
from sellthrough_service.plans.tills import Change, Was, changes_of
from sellthrough_service.products.times import clock_face


class RangeFiles(NamedTuple):
    sales: SalesFile
    past: SalesFile | None
    products: ProductList | None
    sources: Sources
    timezone: str | None
    product_file: bytes | None

    @staticmethod
    def beside(
        sales: SalesFile,
        past: bytes | None,
        products: bytes | None,
        options: SalesOptions,
        limits: Limits,
    ) -> "RangeFiles":
        with about("past"):
            earlier = None if past is None else read_past(past, options, sales, limits)
        with about("products"):
            listed = None if products is None else _read_list(products, options, limits)
        sources = Sources.of_files(sales, earlier, listed.rows if listed else [])
        return RangeFiles(sales, earlier, listed, sources, options.timezone, products)

    def planned(self, brief: FileBrief, valuer: Valuer) -> Planned:
        zone = zone_named(self.timezone) if self.timezone else UTC
        ends = clock_face(brief.ends_at, zone, "ends_at") if brief.ends_at else None
        currency = brief.currency or self.sales.report.currency
        planning = self.sources.planning(brief, brief.horizon, ends, currency=currency)
        return self.sources.planned(planning, valuer, self._warnings())

    def changes(self, planned: Planned, was: Was) -> list[Change]:
        joined = self.sources.joined or join(SeasonRows.of_file(self.sales), [])
        skus, unit = joined.skus(), planned.words.unit
        return [
            change
            for one in planned.limited.valued
            if one.price != one.case.current_price
            for change in changes_of(one.case, one.price, skus[one.case.series], unit, was)
        ]

    def _warnings(self) -> list[Notice]:
        """Those of this season's own file are in its report."""
        others = {
            "the past": self.past.report.warnings if self.past else [],
            "the product list": self.products.warnings if self.products else [],
        }
        return [
            Notice(code=one.code, detail=f"In {name}: {one.detail}")
            for name, warnings in others.items()
            for one in warnings
        ]


def _read_list(content: bytes, options: SalesOptions, limits: Limits) -> ProductList:
    """It may come from another system, so the sales' options only answer what it leaves open."""
    try:
        return read_products(content, ListOptions(date_order=options.date_order), limits=limits)
    except InputError as error:
        asked = {str(fault.path[0]) for fault in error.faults if fault.path}
        if not (answers := asked & ListOptions.model_fields.keys()):
            raise
    given = options.model_dump(include=answers | {"date_order"})
    return read_products(content, ListOptions(**given), limits=limits)
