"""A plan's list, as CSV or as a workbook."""

from typing import NamedTuple

from sellthrough import Plan
from sellthrough.planning.results import PlanItem
from sellthrough_service.files.export import Sheet, csv_bytes, workbook_bytes
from sellthrough_service.plans.tills import money_form


class _Column(NamedTuple):
    field: str
    heading: str
    form: str | None = None
    """A spreadsheet's number format, or `money` for that of a price."""


_COLUMNS = [
    _Column("series", "Style"),
    _Column("category", "Category"),
    _Column("list_price", "List price", "money"),
    _Column("current_price", "Was", "money"),
    _Column("price", "Now", "money"),
    _Column("percent_off", "% off", "0"),
    _Column("stock", "Stock", "#,##0"),
    _Column("cover", "Cover", "#,##0.0"),
    _Column("gain", "Gain", "#,##0"),
    _Column("cost_of_waiting", "Cost of waiting", "#,##0"),
    _Column("value", "Still to earn", "#,##0"),
    _Column("markdown_spend", "Markdown spend", "#,##0"),
    _Column("expected_leftover", "Left at the end", "#,##0"),
    _Column("margin", "Margin", "0%"),
    _Column("prior_price", "30-day low", "money"),
    _Column("reason", "Reason"),
    _Column("warnings", "Warnings"),
    _Column("path", "Likely prices later"),
]


def list_csv(plan: Plan, decimals: int) -> bytes:
    return csv_bytes(
        [[one.field for one in _COLUMNS], *(_cells(item, decimals) for item in plan.items)]
    )


def list_workbook(plan: Plan, decimals: int) -> bytes:
    money = money_form(decimals)
    prices = Sheet(
        "Prices",
        above=[summary(plan), *(warning.detail for warning in plan.warnings)],
        header=[one.heading for one in _COLUMNS],
        forms=[money if one.form == "money" else one.form for one in _COLUMNS],
        rows=[_cells(item, decimals) for item in plan.items],
        marked=plan.totals.changes,
    )
    refused = Sheet("Not priced", ["Style", "Why"], [[one.id, one.detail] for one in plan.refused])
    return workbook_bytes([prices, refused] if plan.refused else [prices])


def summary(plan: Plan) -> str:
    totals = plan.totals
    unit = f" {plan.currency}" if plan.currency else ""
    text = (
        f"{totals.changes:,} of {len(plan.items):,} prices change. Still to earn: "
        f"{totals.value:,.0f}{unit}, which is {totals.gain:,.0f} more than at today's prices. "
        f"Markdown spend: {totals.markdown_spend:,.0f}. Sell-through by the end: "
        f"{totals.sell_through:.0%}, with {totals.expected_leftover:,.0f} units left."
    )
    if totals.cost_of_limit:
        text += f" The budget or target costs {totals.cost_of_limit:,.0f}."
    return text


def _cells(item: PlanItem, decimals: int) -> list[object]:
    texts = {
        "warnings": " ".join(warning.detail for warning in item.warnings),
        "path": " ".join(f"{price:.{decimals}f}" for price in item.path),
    }
    cells = [texts.get(one.field, getattr(item, one.field)) for one in _COLUMNS]
    return [
        round(cell, max(decimals, 2)) + 0.0 if isinstance(cell, float) else cell for cell in cells
    ]
