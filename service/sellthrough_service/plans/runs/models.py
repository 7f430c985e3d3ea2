"""What a run and its items hold. They are kept as JSON, so a new field needs a default."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from sellthrough import Notice, Parameters
from sellthrough.calibration.results import CategoryFit, Refusal
from sellthrough.fields import Result
from sellthrough.history import TimeUnit
from sellthrough.planning.cases import StyleCase, Tilt
from sellthrough.planning.overrides import Breach
from sellthrough.planning.reasons import Words
from sellthrough.planning.results import PlanItem, PlanTotals
from sellthrough.state.labels import Charge
from sellthrough_service.plans.stored.packing import BY_NAME
from sellthrough_service.plans.stored.terms import PlanTerms

Action = Literal["approve", "hold", "override"]
Status = Literal["running", "done", "failed"]


class Trial(Result):
    """The styles that the holdout compares."""

    held_out: int
    advised: int
    detectable_gain: float | None
    """The least true gain that the season is likely to show, as a share of the stock at list price.
    Null if there are too few styles to show any."""


class Outcome(Result):
    """The fields after `totals` are as in the answer to `POST /plan`."""

    prices_from: datetime | None = None
    """The time of the review that it is for."""
    totals: PlanTotals | None = None
    """Without the styles that are held out."""
    warnings: list[Notice] = Field(default_factory=list)
    refused: list[Refusal] = Field(default_factory=list)
    categories: list[CategoryFit] = Field(default_factory=list)
    time_unit: TimeUnit | None = None
    currency: str | None = None
    holdout: Trial | None = None


class Tally(Result):
    """How many items have each."""

    approved: int = 0
    held: int = 0
    overridden: int = 0
    open: int = 0
    """Changes that nobody has decided on."""


class Run(Outcome):
    """One pricing of a plan. What it found is there once it is done."""

    id: str
    at: datetime
    """When it was started."""
    status: Status
    progress: float
    """From 0 to 1."""
    error: str | None
    """Why it failed."""
    current: bool
    """False once an upload or a change to the plan has outdated it. It cannot be approved then."""
    approvals: Tally


class RunRecord(Result):
    """A run that is done, with what its items were made with."""

    outcome: Outcome
    terms: PlanTerms
    tilt: Annotated[Tilt, BY_NAME]
    words: Annotated[Words, BY_NAME]
    budget_from: int
    frozen_from: int
    """The `t` from which each counts."""
    service_version: str


class Approval(Result):
    """What someone decided for an item."""

    series: str
    action: Action
    price: float
    """The one to charge."""
    cost: float
    """The profit that is expected to be lost against the advice, if later advice is followed."""
    breaks: Breach | None
    """The rule that the price breaks."""
    note: str | None
    key: str | None
    """The start of the SHA-256 digest of the API key that was used."""
    at: datetime


class RunItem(PlanItem):
    """The price for one series in a run."""

    held_out: bool = False
    """It is left to the shop's usual way, so it has no advice."""
    approval: Approval | None = None
    """The latest."""


class MemberStock(Result):
    name: str
    stock: float
    expected_leftover: float


class SalesRow(Result):
    t: float
    """When its period starts, counted from the review."""
    price: float
    sold: float
    stock: float | None


class ItemFacts(Result):
    skus: list[str]
    members: list[MemberStock]
    sales: list[SalesRow]
    """The latest 100 periods at most."""


class ItemInputs(ItemFacts):
    """With its set, all that an item was made from."""

    cost: float | None
    charges: list[Annotated[Charge, BY_NAME]]
    doubts: list[str]
    baseline: float

    def case(self, item: PlanItem, parameters: Parameters) -> StyleCase:
        stocks = {member.name: member.stock for member in self.members}
        facts = item.series, item.category, item.list_price, self.cost
        return StyleCase(*facts, parameters, stocks, self.charges, self.doubts)


class ItemDetail(ItemFacts, RunItem):
    """An item, with its sizes and stores, its sales, and all that was decided for it."""

    approvals: list[Approval]


class ItemRecomputation(Result):
    """A logged item, made again from what was known then."""

    same_price: bool
    same_version: bool
    """False if another version of the service made the run."""
    logged: RunItem
    recomputed: RunItem
    parameters: Parameters
    """The style's set. It starts at the review."""
    stocks: dict[str, float]
