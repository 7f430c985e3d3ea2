"""What a product is: a parameter set, placed in a calendar and a currency."""

import math
from datetime import datetime
from functools import cache, lru_cache
from typing import Annotated, Any
from zoneinfo import ZoneInfo, available_timezones

from babel.numbers import list_currencies
from pydantic import ConfigDict, Field, ValidationError

from sellthrough import InputError, Parameters
from sellthrough.currencies import Currency
from sellthrough.errors import as_input_error
from sellthrough.fields import Positive, Result
from sellthrough.parameters.rules import SAME
from sellthrough.policies import PolicyName
from sellthrough_service.products.money import in_currency
from sellthrough_service.products.times import Calendar, TimeText, TimeUnit, local, read_time
from sellthrough_service.sets.models import SetRequest

_LONGEST_YEARS = 100
_PER_YEAR = {"hour": 8766, "day": 365.25, "week": 365.25 / 7}
EXAMPLE_PRODUCT: dict[str, Any] = {
    "parameter_set": "clearance",
    "starts_at": "2026-10-05",
    "time_unit": "week",
    "timezone": "Europe/Oslo",
    "currency": "EUR",
}


class Terms(Result):
    """How a product is sold."""

    parameter_set: str | None
    """Null if the product has a set of its own."""
    policy: PolicyName
    starts_at: datetime
    """When t is 0."""
    ends_at: datetime | None
    """When selling stops. Null if the set's `horizon` says."""
    time_unit: TimeUnit
    timezone: str
    currency: str
    initial_stock: float | None = None
    """Its own, if it was given one."""

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def calendar(self) -> Calendar:
        return Calendar(self.starts_at, self.time_unit, self.zone)

    def fit(self, parameters: Parameters) -> Parameters:
        """The problem to solve: the set, ending at `ends_at`, with prices in the currency."""
        horizon = self.calendar().t(self.ends_at) if self.ends_at else parameters.horizon
        if horizon > _LONGEST_YEARS * _PER_YEAR[self.time_unit]:
            detail = f"makes the selling period over {_LONGEST_YEARS} years long"
            raise InputError(detail, "ends_at" if self.ends_at else "time_unit")
        return _fitted(parameters, horizon, self.currency, self.initial_stock)


class ProductRequest(SetRequest):
    """A product: a named set or its own, and the calendar and currency that the set is in."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE_PRODUCT]})

    policy: PolicyName = "optimal"
    starts_at: TimeText
    """When t is 0: an ISO 8601 time, or a date for the start of that day."""
    ends_at: TimeText | None = None
    """When selling stops, in place of the set's `horizon`. A date sells through that day."""
    time_unit: TimeUnit
    """The set's time unit. Days and weeks follow the local clock."""
    timezone: Annotated[str, Field(strict=True, max_length=64)] = "UTC"
    """An IANA name, such as Europe/Oslo. Times with no offset are read in it."""
    currency: Currency
    """An ISO 4217 code, such as EUR. Prices are rounded to its smallest unit."""
    initial_stock: Positive | None = None
    """Units at the start, in place of the set's. By default, the count that opens the season."""

    def terms(self) -> Terms:
        require_known(self.timezone, self.currency)
        zone = ZoneInfo(self.timezone)
        start, end = read_time(self.starts_at, zone, "starts_at", date_means="start"), None
        if self.ends_at is not None:
            end = read_time(self.ends_at, zone, "ends_at", date_means="end")
            if end <= start:
                raise InputError("must be after starts_at", "ends_at")
        times = {"starts_at": local(start, zone), "ends_at": end and local(end, zone)}
        return Terms.model_validate(dict(self) | times)


def require_known(timezone: str, currency: str | None) -> None:
    if timezone not in _zones():
        raise InputError("send an IANA time zone, such as Europe/Oslo or UTC", "timezone")
    if currency and currency not in _currencies():
        raise InputError("send an ISO 4217 code, such as EUR or JPY", "currency")


@cache
def _zones() -> set[str]:
    # "localtime" would be another zone on another machine.
    return available_timezones() - {"localtime", "Factory"}


_currencies = cache(list_currencies)


@lru_cache(maxsize=1024)
def _fitted(
    parameters: Parameters, horizon: float, currency: str, stock: float | None
) -> Parameters:
    field = "ends_at"
    try:
        if not math.isclose(horizon, parameters.horizon, rel_tol=SAME):
            parameters = _ending(parameters, horizon)
        field = "initial_stock"
        parameters = opening_with(parameters, stock)
        field = "currency"
        return in_currency(parameters, currency)
    except ValidationError as error:
        raise InputError(f"does not suit the set: {as_input_error(error)}", field) from None


@lru_cache(maxsize=1024)
def opening_with(parameters: Parameters, stock: float | None) -> Parameters:
    """Only a target makes the policy depend on it, so other sets stay one problem to solve."""
    return parameters.replace(initial_stock=stock) if stock and parameters.target else parameters


def _ending(parameters: Parameters, horizon: float) -> Parameters:
    changes: dict[str, object] = {"horizon": horizon}
    if season := parameters.seasonality:
        # Stretching the slices would move the busy days.
        slices = len(season) * horizon / parameters.horizon
        if round(slices) > len(season) or not math.isclose(slices, round(slices), rel_tol=SAME):
            raise InputError("must be the end of a slice of the set's seasonality", "ends_at")
        changes["seasonality"] = season[: round(slices)]
    if (rules := parameters.rules) and rules.frozen and (every := parameters.review_every):
        frozen = tuple(review for review in rules.frozen if review * every < horizon * (1 - SAME))
        changes["rules"] = dict(rules) | {"frozen": frozen or None}
    return parameters.replace(**changes)
