"""What the decision log holds. Entries are kept as JSON, so a new field needs a default."""

from datetime import datetime
from typing import Literal, NamedTuple

from pydantic import Field

from sellthrough import Notice
from sellthrough.fields import Result
from sellthrough.policies.quotes import Binding
from sellthrough_service.pricing.answers import MemberOutlook, Outlook
from sellthrough_service.products.terms import Terms


class Conditions(NamedTuple):
    """What no count shows, so the caller says it with each question."""

    current_disposal_cost: float | None
    current_sensitivity: float | None


class Advice(Result):
    """An earlier decision."""

    at: datetime
    price: float | None
    held_back: bool = False
    product_version: int | None = None
    """As in its `inputs`."""


class ProductState(Result):
    """What the counts show, as of the latest."""

    counted_at: datetime
    stock: float
    g: float
    """The demand level: a multiple of the set's demand curve."""
    current_price: float | None
    """The price taken to be on the shelf."""
    changes_made: int
    """Since the start. The first price is not a change."""
    held_for: int | None
    """Reviews since the price was set. Null without reviews, or if none has set it yet."""
    revenue: float
    """Taken between the season's counts, in currency."""


class DemandLevel(Result):
    """The estimate as it stood at one count."""

    at: datetime
    g: float
    """The mean of the demand level."""
    variance: float


class DecisionInputs(Result):
    """What a decision was made from."""

    terms: Terms
    parameters_revision: str
    """The `revision` that the product's set had."""
    product_version: int
    """Goes up with each change to the product or its counts, and so picks out the counts used."""
    advice: list[Advice]
    """The earlier decisions that bear on this one: at most the latest 100."""
    state: ProductState
    t: float
    """The time that was priced, in the set's time units."""
    s: float
    """The stock that was priced: the latest count, less the sales expected since."""
    current_disposal_cost: float | None = None
    """As it was sent."""
    current_sensitivity: float | None = None
    """As it was sent."""
    service_version: str

    @property
    def conditions(self) -> Conditions:
        return Conditions(self.current_disposal_cost, self.current_sensitivity)


class Decision(Result):
    """The price to charge, and why."""

    id: str
    product: str
    at: datetime
    """The time that the price is for."""
    decided_at: datetime
    status: Literal["selling", "sold_out", "ended"]
    price: float | None
    """Rounded to the currency. Null unless selling."""
    currency: str
    stands: bool
    """This review's price is already being charged, and stands until the next."""
    held_back: bool = False
    """The latest counts are in doubt, so the price is kept. `warnings` says what to check."""
    next_review: datetime | None
    """When to ask again. Null if the price may change at any time, or no review is left."""
    lowest_price_30_days: float | None
    """The lowest charged in the 30 days before `at`. Null unless the counts cover them."""
    prior_price: float | None = None
    """The lowest price in the 30 days before this one began or begins. Null if one is unknown."""
    price_before_markdowns: float | None = None
    """The same before the first of the markdowns that lead to this price, as far as is known."""
    value: float | None
    """Expected profit still to come, in currency."""
    marginal_value: float | None
    """What one more unit of stock would add to `value`."""
    g: float
    """The demand level used."""
    regime: Literal["sell_out", "overstock"] | None
    expected_sales: float | None
    """Units expected to sell by the end."""
    binding: Binding | None
    """The limit or rule without which the price would be another."""
    outlook: Outlook | None
    members: dict[str, MemberOutlook] | None = None
    warnings: list[Notice]
    earlier_warnings: list[Notice] = Field(default_factory=list)
    """About counts that an earlier decision already had."""
    inputs: DecisionInputs
