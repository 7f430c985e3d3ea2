"""Many searches for a peak at once, each along one number."""

from collections.abc import Callable

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.policies.reviews.figures import GAIN

_FIRST_STEP, _LAST_STEP = 2.0**-4, 2.0**-14
_MOST_ROUNDS = 100


def climb(
    figures_at: Callable[[Indices, Array], Array],
    start: Array,
    bounds: tuple[Array, Array],
    tolerance: float,
) -> tuple[Array, Array]:
    """The peak of the gain nearest each start, and the figures there.

    Three points walk uphill until they straddle the peak, close in until they bend by less than
    `tolerance` of the gain, and end with a parabola. They keep to a lattice, so that searches share
    points. `figures_at` takes the searches' numbers, and a row of points for each.
    """
    low, high = bounds
    peak, step = start.copy(), ((high - low) / 2).clip(_LAST_STEP, _FIRST_STEP)
    rows, heading, figures = np.arange(len(start)), np.zeros(len(start)), None
    for _ in range(_MOST_ROUNDS):
        h = step[rows]
        first, last = low[rows] + h, high[rows] - h
        middle = (np.rint(peak[rows] / h) * h).clip(first, last)
        found = figures_at(rows, middle[:, None] + h[:, None] * [-1, 0, 1])
        below, at, above = found.swapaxes(0, 1)
        slope, bend = (above - below) / 2, above - 2 * at + below
        with np.errstate(over="ignore"):
            shift = (slope[:, GAIN] / np.maximum(-bend[:, GAIN], 1e-300)).clip(-1, 1)
        peak[rows] = middle + h * shift
        figures = np.empty_like(at) if figures is None else figures
        figures[rows] = at + shift[:, None] * (slope + shift[:, None] * bend / 2)

        at_bound = np.where(shift > 0, middle >= last, middle <= first)
        walks = (np.abs(shift) == 1) & ~at_bound & (shift * heading[rows] >= 0)
        bends = np.abs(bend[:, GAIN]) > tolerance * np.abs(at[:, GAIN])
        closes = ~walks & bends & (h > _LAST_STEP)
        heading[rows], step[rows] = shift * walks, np.where(closes, h / 2, h)
        if not (rows := rows[walks | closes]).size:
            break
    assert figures is not None
    return peak, figures
