"""From past sales to parameter sets, by maximum likelihood on the filter's own model."""

import numpy as np

from sellthrough.calibration.belief import Elasticity
from sellthrough.calibration.evidence import reverts
from sellthrough.calibration.model import ELASTICITY, Form, Model
from sellthrough.calibration.report import FLAT, Report
from sellthrough.calibration.results import Calibration, Fit, Refusal
from sellthrough.calibration.sample import Sample
from sellthrough.demand import FORMULAS, FormulaKind
from sellthrough.errors import InputError, Notice
from sellthrough.fields import Mask
from sellthrough.history import History

# Chance exceeds this χ² about once in a thousand times, given that neighbouring rows correlate.
_WEEKDAYS_DIFFER = 28
_ROUGHLY = 1
_MANY_RISE = Notice(
    code="many_rise_with_price",
    detail="Sales rise with price in over a quarter of the series. The pooled elasticity comes "
    "from the rest, so it is likely to be too high.",
)


def calibrate(
    history: History, *, kind: FormulaKind = "exponential", elasticity: Elasticity | None = None
) -> Calibration:
    """Fit each series, with the others' help. Raises `InputError` if none can be fitted.

    `elasticity` is what is believed before the data. Given one, prices need never have changed.
    """
    if kind not in FORMULAS:
        raise InputError(f"must be one of {', '.join(FORMULAS)}", "kind")
    model = fit(Sample(history), Form(kind, elasticity or Elasticity()))
    return reported(model, is_stated=elasticity is not None)


def fit(sample: Sample, form: Form) -> Model:
    """A rough fit is enough to tell what the model needs."""
    model = Model(sample, form)
    model.settle(_ROUGHLY)
    if sample.may_be_daily and _weekdays_differ(model):
        model.change(form := form._replace(weekdays=True))
        model.settle(_ROUGHLY)
    rising = _rising(model)
    # A clearance always keeps its trend.
    is_reverting = not sample.is_clearance and reverts(model)
    if rising.any() or is_reverting:
        model.change(form._replace(unpriced=rising, reverts=is_reverting))
    # The more rows, the dearer a round, and the smaller a standard error.
    leeway = min(max(len(sample.history) / 100_000, 0.02), 0.12)
    model.settle(leeway)
    if (
        sample.is_clearance
        and (missed := _rising(model) & (model.theta[:, ELASTICITY] <= FLAT)).any()
    ):
        model.change(model.form._replace(unpriced=rising | missed))
        model.settle(leeway)
    return model


def reported(model: Model, *, is_stated: bool) -> Calibration:
    sample, report = model.sample, Report(model, is_stated=is_stated)
    found = list(report.each_series())
    fits = [one for one in found if isinstance(one, Fit)]
    refused = [one for one in found if isinstance(one, Refusal)]
    if not fits:
        raise InputError(f"has no series that can be fitted. {refused[0].detail}", "history")
    doubts = report.sources.warnings() + [_MANY_RISE] * bool(model.unpriced.mean() > 0.25)
    return Calibration(
        series=fits,
        refused=sample.refused + refused,
        pooled=report.typical() if len(sample.ids) > 1 else None,
        categories=report.categories(),
        elasticity_sources=report.sources.shares,
        time_unit=sample.history.time_unit,
        warnings=sample.history.warnings + sample.warnings + doubts,
    )


def _weekdays_differ(model: Model) -> bool:
    day = model.sample.weekday
    totals, rows = np.bincount(day, model.surprises()), np.bincount(day)
    return bool((totals**2 / np.maximum(rows, 1)).sum() > _WEEKDAYS_DIFFER)


def _rising(model: Model) -> Mask:
    """Series whose sales rise with price by more than chance, or than pooling can put right."""
    pull, precision = (
        model.pool.series.own_pull[:, ELASTICITY],
        model.pool.series.own_precision[:, ELASTICITY],
    )
    low, high = model.sample.price_range.T
    flat = (model.theta[:, ELASTICITY] <= FLAT) & (precision > 0.04)
    return np.asarray((low < high) & ((pull < -2 * np.sqrt(precision) - 1e-6) | flat))
