"""What each row of a sales file says: when, which series and member, how many, at what price."""

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Mask
from sellthrough.history.facts import first_names, full_prices, highest
from sellthrough.history.groups import Labels, group
from sellthrough_service.files.options import SalesOptions
from sellthrough_service.files.sales.doubles import (
    ask_about_pairs,
    leave_out_blank,
    leave_out_totals,
    leave_out_unplaced,
)
from sellthrough_service.files.sales.money import Money, read_cost, read_money
from sellthrough_service.files.sales.roles import Amounts, choose_amounts
from sellthrough_service.files.sales.series import Naming
from sellthrough_service.files.sales.strays import stray_prices
from sellthrough_service.files.sales.tags import tags_of
from sellthrough_service.files.sorting.filters import check_measures, keep_wanted, rows_where
from sellthrough_service.files.sorting.statuses import apply_statuses, mark_returns
from sellthrough_service.files.source import Source
from sellthrough_service.files.times.dates import DAY
from sellthrough_service.files.times.timeline import choose_dates, read_timeline

COLUMN_OPTIONS = (*Amounts._fields, "date", "stock", "discount", "category", "list_price", "cost")


class Lines:
    """It leaves `moment`, `series`, `member`, `price` and `sold` in the table's `carried`."""

    def __init__(self, source: Source, options: SalesOptions, *, as_range: bool) -> None:
        self.source = source
        self._table = source.table
        self._options = options
        self.is_a_range = as_range
        if options.price and options.revenue:
            raise InputError("gives the price too: name this column or that of prices", "revenue")
        self._settled = keep_wanted(source, options.where)
        self.features = [source.named(name, "features") or name for name in options.features]
        self.naming = Naming(source, options, options.member)
        self.columns = {role: source.named(getattr(options, role), role) for role in COLUMN_OPTIONS}
        self.date, amounts = self._choose_columns()
        self._keep_sales(amounts)
        self._read_amounts(amounts)

    def _choose_columns(self) -> tuple[str, Amounts]:
        date = self.columns["date"] or choose_dates(self.source)
        if not date:  # The amounts may have their own questions.
            self._table.ask(self.source.missing("dates", "date").detail, "date")
        given = Amounts(*(self.columns[role] for role in Amounts._fields))
        amounts = choose_amounts(self.source, given)
        if not date:
            raise self.source.missing("dates", "date")
        self.columns |= {"date": date, "sold": amounts.sold or amounts.revenue}
        return date, amounts

    def _keep_sales(self, amounts: Amounts) -> None:
        source, table = self.source, self._table
        leave_out_unplaced(source, self.date, [name for name in amounts if name], amounts.price)
        timeline = read_timeline(source, self.date, self._options, self._options.period)
        self.is_dated = timeline.dated
        self.unit = timeline.unit
        table.carried["moment"] = timeline.moments
        days = timeline.moments // (DAY if timeline.dated else 1)
        table.carried["slot"] = group(days).astype(np.int32)
        units = self.columns["sold"] or ""
        leave_out_totals(source, units, self.naming.headings())
        ask_about_pairs(source, units, self._settled)
        self.naming.find_product(as_range=self.is_a_range)
        table.carried["is_return"] = np.zeros(len(table), bool)
        if self._options.returns:
            name, rows = rows_where(source, self._options.returns, "returns")
            mark_returns(source, source.use(name), rows)
        apply_statuses(source, units, self.naming.codes(), self._settled)
        for heading in self.naming.headings():
            if source.meanings[heading].role != "store":
                leave_out_blank(table, heading, "series", source.column(heading).blank)

    def _read_amounts(self, amounts: Amounts) -> None:
        source, naming, settled = self.source, self.naming, self._settled
        products = naming.codes()
        money = read_money(source, amounts, self.columns, self._options, products)
        self.columns |= money.columns
        self.currency = check_measures(source, products, settled)
        del products
        naming.refine(money.price, as_range=self.is_a_range, settled=settled)
        series, members = naming.labels()
        self.series_names = series.names
        self.member_names = members.names
        stray = stray_prices(money.price, money.list_price, series.codes)
        self._read_facts(money, series, stray)
        self.tags = tags_of(source, series, members) if self.is_a_range else []
        self._table.carried |= {
            "series": series.codes,
            "member": members.codes,
            "price": money.price,
            "sold": money.sold,
        }
        self._leave_out_strays(stray)

    def _read_facts(self, money: Money, series: Labels, stray: Mask) -> None:
        """What holds for a series as a whole."""
        source = self.source
        if (found := source.numeric("cost")) and not self._options.cost:
            self.columns["cost"] = source.use(found[0])
        if (found := source.having("category")) and not self._options.category:
            self.columns["category"] = source.use(found[0])
        self.cost = self.category = None
        if name := self.columns["cost"]:
            self.cost = highest(read_cost(source, name, money.sold, series.codes), series)
        if name := self.columns["category"]:
            self.category = first_names(source.column(name).labels, series)
        self.list_price = full_prices(np.where(stray, np.nan, money.price), series)
        if money.list_price is not None:
            stated = full_prices(np.where(stray, np.nan, money.list_price), series)
            self.list_price = np.fmax(self.list_price, stated)

    def _leave_out_strays(self, stray: Mask) -> None:
        if stray.sum() > max(2, len(stray) / 5):
            row = self._table.row_numbers[stray.argmax()]
            detail = f"in row {row} and many more, the price is far from its product's usual one"
            advice = "correct the file, or keep some rows"
            self._table.ask(f"{detail}, as if in another unit: {advice}", "where")
        self._table.leave_out(
            "stray_price", "whose price is far from its product's usual one", stray
        )
