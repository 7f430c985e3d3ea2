"""Numbered periods that start again with the year.

Weeks 51, 52, 1, 2 would be sorted as 1, 2, 51, 52, and the fit would take the past for the present.
"""

import numpy as np
from numpy.typing import NDArray

from sellthrough import InputError
from sellthrough.fields import Indices
from sellthrough_service.files.source import Source
from sellthrough_service.files.times.timeline import Timeline

_LAST_OF_A_YEAR = {"week": 52, "month": 12}


def refuse_restarts(source: Source, heading: str, timeline: Timeline, series: Indices) -> None:
    numbers, last = timeline.moments, _LAST_OF_A_YEAR.get(timeline.unit or "")
    advice = "write dates such as 2024-01-31, or number the periods without starting again"
    for year in source.having("year"):
        if _fall_as_years_rise(
            numbers, np.array(source.column(year).texts, "U20")[source.column(year).codes], series
        ):
            raise InputError(f"column {heading!r} starts again in each {year!r}: {advice}", "date")
    if last and numbers.max() <= last + 1 and _wrap_around(numbers, last, series):
        detail = f"column {heading!r} runs into a new year: add a column of years"
        raise InputError(f"{detail}, give year_starts, {advice}", "date")


def _fall_as_years_rise(numbers: Indices, years: NDArray[np.str_], series: Indices) -> bool:
    """Within a series, since a year may also be a wine's vintage."""
    order = np.lexsort((numbers, years, series))
    order = order[years[order] != ""]
    return bool((_steps(numbers, series, order) < 0).any())


def _wrap_around(numbers: Indices, last: int, series: Indices) -> bool:
    """Whether the rows are in order of time, but for steps from a year's end to its start."""
    steps = _steps(numbers, series, series.argsort(kind="stable"))
    for forward in (steps, -steps):  # The newest row may stand first.
        back = forward[forward < 0]
        if 0 < len(back) < (forward > 0).sum() and (back <= 3 - last).all():
            return True
    return False


def _steps(numbers: Indices, series: Indices, order: Indices) -> Indices:
    steps: Indices = np.diff(numbers[order])[np.diff(series[order]) == 0]
    return steps
