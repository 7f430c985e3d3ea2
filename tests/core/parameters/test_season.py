"""The seasonal integrals against sums over a fine grid."""

import numpy as np
import pytest

from sellthrough.parameters.season import Season

MULTIPLIERS = np.array([0.5, 0, 3, 1.2])
SEASON = Season(8, MULTIPLIERS.tolist())
STEP = 1e-3


def sampled(start, end):
    times = np.arange(start + STEP / 2, end, STEP)
    return times, MULTIPLIERS[(times // 2).astype(int)]


@pytest.mark.parametrize("t", [0, 1.5, 2, 3, 7.9])
def test_demand_left_with_and_without_a_discount(t):
    times, m = sampled(t, 8)
    assert SEASON.left(np.array([t], float)) == pytest.approx(m.sum() * STEP)
    urgency = m.sum() / (m * np.exp(-0.3 * (times - t))).sum()
    assert SEASON.urgency(np.array([t], float), 0.3) == pytest.approx(urgency)


@pytest.mark.parametrize(("start", "end"), [(0.5, 1.5), (1.0, 5.0), (3.0, 8.0)])
def test_a_span_has_the_moments_of_its_demand(start, end):
    _, m = sampled(start, end)
    to_come = 1 - (m.cumsum() - m / 2) / m.sum()
    span = SEASON.span(start, end)
    assert span.exposure == pytest.approx(m.sum() * STEP)
    assert span.lead == pytest.approx(to_come.sum() * STEP)
    assert span.spread == pytest.approx((to_come**2).sum() * STEP)
