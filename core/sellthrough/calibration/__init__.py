"""From past sales to parameter sets, by maximum likelihood on the filter's own model."""

import math

import numpy as np

from sellthrough.calibration.evidence import movement_in
from sellthrough.calibration.model import ELASTICITY, NOISE, VOLATILITY, Model
from sellthrough.calibration.report import FLAT, Report, quantities
from sellthrough.calibration.results import Calibration, Fit, Refusal
from sellthrough.calibration.sample import Sample
from sellthrough.demand import FORMULAS, FormulaKind
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Mask
from sellthrough.history import History

# Chance exceeds this χ² about once in a thousand times, given that neighbouring rows correlate.
_WEEKDAYS_DIFFER = 28
_MANY_RISE = Notice(
    code="many_rise_with_price",
    detail="Sales rise with price in over a quarter of the series. The pooled elasticity comes "
    "from the rest, so it is likely to be too high.",
)


def calibrate(history: History, *, kind: FormulaKind = "exponential") -> Calibration:
    """Fit each series, with the others' help. Raises `InputError` if none can be fitted."""
    if kind not in FORMULAS:
        raise InputError(f"must be one of {', '.join(FORMULAS)}", "kind")
    sample = Sample(history)
    model = Model(sample, kind, weekdays=False, unpriced=np.zeros(len(sample.ids), bool))
    if sample.may_be_daily and _weekdays_differ(model):
        model = Model(sample, kind, weekdays=True, unpriced=model.unpriced)
    if (rising := _rising(model)).any():
        model = Model(sample, kind, weekdays=model.weekdays, unpriced=rising)
    if (movement := movement_in(model)) != "steady":
        model = Model(sample, kind, weekdays=model.weekdays, unpriced=rising, movement=movement)

    found = list(Report(model).each_series())
    fits = [one for one in found if isinstance(one, Fit)]
    refused = [one for one in found if isinstance(one, Refusal)]
    if not fits:
        raise InputError(f"has no series that can be fitted. {refused[0].detail}", "history")
    mean = model.pooled.mean
    pooled = quantities(mean[ELASTICITY], math.exp(mean[VOLATILITY]), math.exp(mean[NOISE]))
    return Calibration(
        series=fits,
        refused=sample.refused + refused,
        pooled=pooled if len(sample.ids) > 1 else None,
        time_unit=history.time_unit,
        warnings=history.warnings + sample.warnings + [_MANY_RISE] * bool(rising.mean() > 0.25),
    )


def _weekdays_differ(model: Model) -> bool:
    day = model.sample.weekday
    totals, rows = np.bincount(day, model.surprises()), np.bincount(day)
    return bool((totals**2 / np.maximum(rows, 1)).sum() > _WEEKDAYS_DIFFER)


def _rising(model: Model) -> Mask:
    """Series whose sales rise with price by more than chance, or than pooling can put right."""
    pull, precision = (
        model.pooled.own_pull[:, ELASTICITY],
        model.pooled.own_precision[:, ELASTICITY],
    )
    low, high = model.sample.price_range.T
    flat = (model.theta[:, ELASTICITY] <= FLAT) & (precision > 0.04)
    return np.asarray((low < high) & ((pull < -2 * np.sqrt(precision) - 1e-6) | flat))
