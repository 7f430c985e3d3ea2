"""What `POST /plan` is asked, and what it answers."""

from typing import Any

from pydantic import ConfigDict

from sellthrough import Plan
from sellthrough.fields import Positive
from sellthrough.planning.brief import Brief, Planning
from sellthrough_service.files import FileReport
from sellthrough_service.products.times import TimeText
from sellthrough_service.studies.requests import HistoryRequest, HistoryRows

EXAMPLE_RULES: dict[str, Any] = {"ladder": {"percent_off": [0, 20, 30, 50]}, "markdown_only": True}
EXAMPLE_ROWS: list[Any] = [
    {"series": series, "t": t, "price": price, "sold": sold, "stock": stock}
    for series, price, weeks in [
        ("coat", 80, [(21, 379), (17, 362), (18, 344)]),
        ("hat", 20, [(33, 267), (29, 238), (31, 207)]),
    ]
    for t, (sold, stock) in enumerate(weeks)
]
_EXAMPLE: dict[str, Any] = {
    "history": EXAMPLE_ROWS,
    "time_unit": "week",
    "horizon": 7,
    "rules": EXAMPLE_RULES,
}


class PlanRequest(Planning, HistoryRequest):
    """This season's rows so far. A series that has sold out only teaches."""

    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    past: HistoryRows | None = None
    """Rows of earlier seasons, with their own `t`. They only teach."""


class FileBrief(Brief):
    """As in a `PlanRequest`, for files."""

    horizon: Positive | None = None
    """Periods left after the last row."""
    ends_at: TimeText | None = None
    """When selling stops, in place of `horizon`. A date sells through that day."""


class PlanAnswer(Plan):
    """Prices for a range of products."""

    file: FileReport | None
    """How this season's file was read. Null for JSON."""
