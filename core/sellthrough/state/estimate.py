"""The demand level that a caller's own observations show."""

import math
from collections.abc import Sequence

from scipy.special import polygamma

from sellthrough.errors import Notice
from sellthrough.estimation import Method
from sellthrough.estimation.estimator import Belief
from sellthrough.fields import Z95, Result
from sellthrough.parameters import Parameters
from sellthrough.state.findings import Finding, notices
from sellthrough.state.reading import Reading
from sellthrough.state.record import Observation, stated_record


class Level(Result):
    """The estimate as it stood at one count."""

    t: float
    """When the stock was counted, in time units from the start."""
    g: float
    """The mean of G."""
    variance: float
    """The variance of G."""


class MemberLevel(Result):
    """A member's demand, as a multiple of its share of the curve."""

    g: float
    """The mean."""
    interval: tuple[float, float]
    """It lies between these with a probability of 90%."""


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
    members: dict[str, MemberLevel] | None = None
    """For a set with `members`. Go by these: G is hard to tell from their mean factor."""
    warnings: list[Notice]


def estimate(
    parameters: Parameters, observations: Sequence[Observation], *, method: Method | None = None
) -> Estimate:
    """The demand level that a product's stock counts show. They may come in any order."""
    reading = Reading(parameters, stated_record(observations, parameters), method)
    path = [level_at(step.counted.t, belief) for step, belief in reading.path()]
    return Estimate(
        g=path[-1].g,
        variance=path[-1].variance,
        paper_variance=_paper_variance(reading),
        interval=_interval(path[-1].g, float(reading.belief.log_variance[0])),
        method=reading.method,
        path=path,
        members=_member_levels(parameters, reading.belief),
        warnings=told_by_t(reading, reading.findings),
    )


def told_by_t(reading: Reading, findings: Sequence[Finding]) -> list[Notice]:
    counts = reading.record.counts
    return notices(findings, lambda place: f"t = {counts[place].t:g}") + reading.level_warnings()


def level_at(t: float, belief: Belief) -> Level:
    g = float(belief.g[0])
    return Level(t=t, g=g, variance=g**2 * math.expm1(belief.log_variance[0]))


def _interval(mean: float, log_variance: float) -> tuple[float, float]:
    median = mean * math.exp(-log_variance / 2)
    factor = math.exp(Z95 * math.sqrt(log_variance))
    return median / factor, median * factor


def _member_levels(parameters: Parameters, belief: Belief) -> dict[str, MemberLevel] | None:
    if not (parameters.members and belief.factors):
        return None
    means = belief.g[0] * belief.factors.mean[0]
    variances = belief.log_variance[0] + polygamma(1, belief.factors.shape[0])
    return {
        name: MemberLevel(g=mean, interval=_interval(mean, variance))
        for name, mean, variance in zip(parameters.members.names, means, variances, strict=True)
    }


def _paper_variance(reading: Reading) -> float | None:
    last = reading.last_period
    if reading.method != "last_interval" or not last or not last.expected:
        return None
    growth = math.expm1(reading.parameters.volatility**2 * (last.end - last.start))
    return float(reading.belief.g[0]) ** 2 * growth / 4
