"""Measuring what the advice earned, against styles that were left to the shop's usual way.

A style's outcome is its takings from the start of the trial, as a share of its stock at list price.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from sellthrough.fields import Z95, Array, Mask
from sellthrough.planning.valuing import Valued

# With fewer on either side, their spread is too little known for an interval.
FEWEST = 5
_POWER = 0.8


class Effect(NamedTuple):
    gain: float
    low: float
    high: float
    """With `low`, a 90% interval."""


def baseline(valued: Valued) -> float:
    """The outcome that is forecast at today's price. Most of what sets styles apart is in it."""
    case = valued.case
    return valued.steady(case.current_price)[0] / (case.stock * case.list_price)


def held_out(categories: Sequence[str], baselines: Array, share: float, seed: int) -> Mask:
    """One at random from each run of styles that are alike, so that both sides are."""
    chosen = np.zeros(len(baselines), bool)
    if count := round(share * len(baselines)):
        random = np.random.default_rng(seed)
        for alike in np.array_split(np.lexsort((baselines, np.array(categories))), count):
            chosen[random.choice(alike)] = True
    return chosen


def detectable(valued: Sequence[Valued], held: int) -> float | None:
    """The least true gain that would show four times in five, by the styles' own uncertainty."""
    if min(held, len(valued) - held) < FEWEST:
        return None
    variance = np.mean([_variance(one) for one in valued])
    return float(
        (Z95 + ndtri(_POWER)) * math.sqrt(variance * (1 / held + 1 / (len(valued) - held)))
    )


def _variance(valued: Valued) -> float:
    case, fitted = valued.case, valued.case.parameters
    walk = fitted.volatility**2 * fitted.horizon / 3
    noise = fitted.sales_noise**2 / fitted.horizon + 1 / max(valued.sales, 1)
    outcome = valued.value / (case.stock * case.list_price)
    return outcome**2 * (fitted.initial_uncertainty**2 + walk + noise)


def effect(outcomes: Array, baselines: Array, is_held: Mask) -> Effect | None:
    """Each side's line through its baselines, read at the mean of all (Lin, 2013)."""
    if min(is_held.sum(), (~is_held).sum()) < FEWEST:
        return None
    centred = baselines - baselines.mean()
    (ours, variance, freedom), (theirs, other, their_freedom) = (
        _adjusted_mean(outcomes[side], centred[side]) for side in (~is_held, is_held)
    )
    total = max(variance + other, 1e-100)
    # Welch's degrees of freedom.
    degrees = 1 / max(
        (variance / total) ** 2 / freedom + (other / total) ** 2 / their_freedom, 1e-9
    )
    half = float(stdtrit(degrees, 0.95)) * math.sqrt(total)
    return Effect(ours - theirs, ours - theirs - half, ours - theirs + half)


def _adjusted_mean(outcomes: Array, centred: Array) -> tuple[float, float, int]:
    """With its variance, which allows for styles that vary more than others, and its freedom."""
    design = np.column_stack((np.ones(len(centred)), centred))[:, : 1 + (np.ptp(centred) > 1e-9)]
    solver = np.linalg.pinv(design)
    residuals = outcomes - design @ (solver @ outcomes)
    leverage = np.einsum("ij,ji->i", design, solver)
    variance = solver[0] ** 2 @ (residuals**2 / (1 - leverage).clip(1e-9))
    return float(solver[0] @ outcomes), float(variance), len(outcomes) - 2
