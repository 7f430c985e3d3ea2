"""What a stored plan is, and what it remembers of its uploads."""

import datetime
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import ConfigDict, Field, model_validator

from sellthrough import InputError
from sellthrough.fields import Finite, Frozen
from sellthrough.history import TimeUnit
from sellthrough.planning.brief import Brief
from sellthrough_service.files import SalesOptions
from sellthrough_service.plans.requests import EXAMPLE_RULES
from sellthrough_service.plans.season import Clock
from sellthrough_service.plans.stored.packing import BY_NAME
from sellthrough_service.products.terms import require_known
from sellthrough_service.products.times import TimeText, clock_face, read_time

Kind = Literal["sales", "past", "products"]
_EXAMPLE: dict[str, Any] = {
    "rules": EXAMPLE_RULES,
    "starts_at": "2026-11-02",
    "ends_at": "2027-02-28",
    "currency": "EUR",
}


class PlanTerms(Brief):
    """How a range is priced. `budget` and `frozen` count from the run that first has them."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    ends_at: TimeText
    """When selling stops. A date sells through that day."""
    timezone: Annotated[str, Field(strict=True, max_length=64)] = "UTC"
    """An IANA name, such as Europe/Oslo."""
    time_unit: TimeUnit | None = None
    """The period to add rows up to. By default that of the first upload."""
    starts_at: TimeText | None = None
    """When `t` is 0, for rows that have no dates."""
    holdout: Annotated[Finite, Field(ge=0, le=0.5)] = 0.0
    """The share of the styles to leave to the shop's usual way, so as to measure the gain."""

    @model_validator(mode="after")
    def _has_a_calendar(self) -> Self:
        require_known(self.timezone, self.currency)
        if self.end <= (self.start or datetime.datetime.min):
            raise InputError("must be after starts_at", "ends_at")
        return self

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def end(self) -> datetime.datetime:
        """On the shop's clock face, as is `start`."""
        return clock_face(self.ends_at, self.zone, "ends_at")

    @property
    def start(self) -> datetime.datetime | None:
        if self.starts_at is None:
            return None
        start = read_time(self.starts_at, self.zone, "starts_at", date_means="start")
        return start.astimezone(self.zone).replace(tzinfo=None)


class Memory(Frozen):
    options: dict[Kind, SalesOptions] = Field(default_factory=dict)
    """Also says which kinds have been uploaded."""
    clock: Annotated[Clock, BY_NAME] | None = None
    """That of this season's rows."""
    omits_zeros: bool = False
    currency: str | None = None
    """As the files give it."""
    counted: int | None = None
    """The `t` of the product list's stock and prices: that of the first run after it came."""
    fallen: float = 0
    """The units that the list has fewer than the one before it, if no sales came in between."""
    products_digest: str | None = None


class StoredPlan(PlanTerms):
    """A stored plan."""

    model_config = ConfigDict(extra="ignore", json_schema_extra=None)

    name: str
    revision: str
    """For `If-Match`. Uploads and runs do not change it."""
    sales_until: datetime.datetime | None
    """When the last period that was uploaded ends."""
    uploaded: list[Kind]
    file_options: SalesOptions | None
    """How this season's next file will be read."""
    latest_run: str | None
