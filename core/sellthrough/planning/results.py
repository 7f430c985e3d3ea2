"""What a plan reports. Money is in the rows' currency, and time in their periods."""

from sellthrough.calibration.results import CategoryFit, Refusal
from sellthrough.errors import Notice
from sellthrough.fields import Result
from sellthrough.history import TimeUnit
from sellthrough.policies.quotes import Binding


class Clearing(Result):
    """A lower price from now to the end, which would leave less."""

    price: float
    expected_leftover: float
    cost: float
    """How much less it would earn."""


class PlanItem(Result):
    """The price for one series, and why."""

    series: str
    category: str | None
    list_price: float
    current_price: float
    price: float
    """The one to charge until the next review."""
    percent_off: float
    """Off the list price: 30 is 30%."""
    prior_price: float | None = None
    """The lowest price in the 30 days before this one began or begins. Null if one is unknown."""
    price_before_markdowns: float | None = None
    """The same before the first of the markdowns that lead to this price, as far as is known."""
    margin: float | None
    """The share of `price` that is left after `cost`, where that is known."""
    stock: float
    cover: float | None
    """Periods of stock at today's sales. Null if none are expected."""
    value: float
    """The profit still expected, leaving out what the stock cost to buy."""
    gain: float
    """Over keeping today's price to the end, with the later changes too."""
    cost_of_waiting: float
    """What putting this change off by one review would lose."""
    markdown_spend: float
    """List price less price, over the units still expected to sell."""
    expected_leftover: float
    path: list[float]
    """The likely price at each later review."""
    clearing: Clearing | None
    """Where much will be left over."""
    binding: Binding | None
    """The rule without which the price would be another."""
    held_back: bool
    """Its rows are in doubt, so its price is kept. `warnings` says what to check."""
    reason: str
    """For people. Its wording may change."""
    warnings: list[Notice]


class PlanTotals(Result):
    """Over the items, from now to the end."""

    changes: int
    value: float
    gain: float
    markdown_spend: float
    sell_through: float
    """The share of the season's units that is expected to have sold, with those sold so far."""
    stock: float
    expected_leftover: float
    limit_met: bool | None
    """Whether the `budget` or the `target_sell_through` is. Null with neither."""
    cost_of_limit: float | None
    """The value that is given up for it."""


class Plan(Result):
    """Prices for a range of products."""

    totals: PlanTotals
    warnings: list[Notice]
    """Those that concern the whole range."""
    items: list[PlanItem]
    """Changes first, and then by gain. A series that has sold out has none."""
    refused: list[Refusal]
    """The series that could not be priced."""
    categories: list[CategoryFit]
    """What was learnt, from the past too."""
    time_unit: TimeUnit | None
    currency: str | None
