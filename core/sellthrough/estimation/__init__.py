"""Estimating the demand level. A new estimator is a module, and an entry in `_ESTIMATORS`."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from sellthrough.errors import InputError, Notice
from sellthrough.estimation.estimator import Belief, Estimator, Sales
from sellthrough.estimation.filter import Filter
from sellthrough.estimation.last_interval import LastInterval
from sellthrough.estimation.observations import Observation, Period, Record, doubts, read_record
from sellthrough.fields import Z95, Result
from sellthrough.parameters import Parameters

Method = Literal["last_interval", "filter"]
_ESTIMATORS: dict[Method, type[Estimator]] = {"last_interval": LastInterval, "filter": Filter}

# A level this many times above or below the plan is more often a fault than a fact.
_FAR = 10
# Standard deviations from the forecast that chance does not explain.
_SURPRISING = 5


class Level(Result):
    """The estimate as it stood at one count."""

    t: float
    """When the stock was counted, in time units from the start."""
    g: float
    """The mean of G."""
    variance: float
    """The variance of G."""


class Estimate(Result):
    """The demand level G at the latest count. 1 is the demand curve as given."""

    g: float
    """The mean of G."""
    variance: float
    """The variance of G, not of its logarithm."""
    paper_variance: float | None
    """For `last_interval`, the paper's formula, which is about a quarter too small."""
    interval: tuple[float, float]
    """G lies between these with a probability of 90%."""
    method: Method
    path: list[Level]
    """One entry for each count, in order of time. The first is the prior."""
    warnings: list[Notice]


def default_method(parameters: Parameters) -> Method:
    return "filter" if parameters.has_noisy_counts else "last_interval"


def make_estimator(parameters: Parameters, method: Method) -> Estimator:
    if method not in _ESTIMATORS:
        raise InputError(f"must be one of {', '.join(_ESTIMATORS)}", "method")
    return _ESTIMATORS[method](parameters)


def estimate(
    parameters: Parameters, observations: Sequence[Observation], *, method: Method | None = None
) -> Estimate:
    """The demand level that a product's stock counts show. They may come in any order."""
    method = method or default_method(parameters)
    estimator = make_estimator(parameters, method)
    record = read_record(parameters, observations)
    belief = estimator.prior(record.counts[0].t)
    path = [_level(record.counts[0].t, belief)]
    periods = {period.end: period for period in record.periods}
    surprises = []
    for count in record.counts[1:]:
        if period := periods.get(count.t):
            sales = _sales(period)
            if abs(estimator.surprise(belief, sales)[0]) > _SURPRISING:
                surprises.append(count.t)
            belief = estimator.update(belief, sales)
        path.append(_level(count.t, belief))

    g, log_variance = path[-1].g, float(belief.log_variance[0])
    median, factor = g * math.exp(-log_variance / 2), math.exp(Z95 * math.sqrt(log_variance))
    return Estimate(
        g=g,
        variance=path[-1].variance,
        paper_variance=_paper_variance(parameters, record, g)
        if method == "last_interval"
        else None,
        interval=(median / factor, median * factor),
        method=method,
        path=path,
        warnings=record.warnings + doubts("surprising_sales", surprises) + _level_warnings(g),
    )


def _sales(period: Period) -> Sales:
    expected, sold = np.array([[period.expected], [period.sold]], dtype=float)
    return Sales(period.span, expected, sold, np.array([period.censored]))


def _level(t: float, belief: Belief) -> Level:
    g = float(belief.g[0])
    return Level(t=t, g=g, variance=g**2 * math.expm1(belief.log_variance[0]))


def _paper_variance(parameters: Parameters, record: Record, g: float) -> float | None:
    if not record.periods or not record.periods[-1].expected:
        return None
    return g**2 * math.expm1(parameters.volatility**2 * record.periods[-1].span.length) / 4


def _level_warnings(g: float) -> list[Notice]:
    if 1 / _FAR <= g <= _FAR:
        return []
    detail = f"Demand is {g:.3g} times what the curve expects: check the counts and their units."
    return [Notice(code="level_far_from_plan", detail=detail)]
