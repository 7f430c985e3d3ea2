"""From a fitted model to what a user is told of each series."""

import math
from collections.abc import Iterator

import numpy as np
from pydantic import ValidationError

from sellthrough.calibration.model import ELASTICITY, MOVEMENT, NOISE, VOLATILITY, Model
from sellthrough.calibration.results import (
    Effect,
    Fit,
    FitDiagnostics,
    FittedParameters,
    Quantities,
    Refusal,
    StandardErrors,
)
from sellthrough.demand import FORMULAS
from sellthrough.errors import Notice
from sellthrough.fields import Array
from sellthrough.parameters import PriceSpan
from sellthrough.parameters.dynamics import STEADY, Dynamics

# An elasticity below this is no slope, and one with a larger standard error is unknown.
FLAT, _UNKNOWN = 0.02, 5.0
_SHORT = 12
# A level that wanders as far in _SHORT rows as this volatility takes it is likely to be a misfit.
_WILD = 0.25
_SHARED = [ELASTICITY, VOLATILITY, NOISE]
_DOUBTS = {
    "constant_price": "The price never changed, so the elasticity is that of the other series.",
    "sales_rise_with_price": "Sales rise with price, as when prices follow demand or a promotion "
    "is not flagged, so the elasticity is that of the other series.",
    "elasticity_uncertain": "The elasticity may be off by half or more: try other prices first.",
    "inelastic": "Revenue rose with price over the prices seen, so the best price is likely to be "
    "above them, where nothing is known. Set a max_price.",
    "short_history": f"Fewer than {_SHORT} rows say little of volatility and noise.",
    "stock_out": "Stock ran out in some rows, which were fitted as demand of at least their sales.",
    "unexplained_zeros": "A few rows with no sales among large ones were left out, as the shop "
    "was probably closed or out of stock.",
    "high_volatility": "The volatility is too high for the fit to be trusted. Sales may come in "
    "bursts, or have a cause that is not among the features: add it, or try longer periods.",
    "trend_assumed": "Demand had a trend, and the set assumes that it goes on. Remove dynamics "
    "if it will not.",
    "not_converged": "The fit did not settle, so its figures are rough.",
}
_REFUSALS = {
    "constant_price": "The price never changed, and no other series shows an elasticity.",
    "sales_rise_with_price": "Sales do not fall as the price rises, and no other series shows an "
    "elasticity. Prices may follow demand: add promotions as features, or fit a shorter time.",
    "elasticity_unknown": "The price changed too little, or only together with a feature, to show "
    "an elasticity, and no other series shows one.",
    "out_of_range": "The fitted curve is out of range: check the units, or try another kind.",
}


class Report:
    def __init__(self, model: Model) -> None:
        self.model, self.sample = model, model.sample
        sample, pooled = self.sample, model.pooled
        self._variance = np.einsum("iaa->ia", pooled.covariance)
        self._shrinkage = (1 - pooled.own_precision * self._variance).clip(0, 1)[:, _SHARED]
        self._shrinkage *= len(sample.ids) > 1
        self._stock_outs = sample.total(sample.history.sold_out)
        self._pool_slopes = pooled.mean[ELASTICITY] > pooled.mean_error[ELASTICITY]

    def each_series(self) -> Iterator[Fit | Refusal]:
        for i, name in enumerate(self.sample.ids):
            if not (code := self._refusal(i)):
                try:
                    yield self._fit(i)
                    continue
                except (ValidationError, OverflowError):
                    code = "out_of_range"
            yield Refusal(id=name, code=code, detail=_REFUSALS[code])

    def _refusal(self, i: int) -> str | None:
        low, high = self.sample.price_range[i]
        known = self._variance[i, ELASTICITY] < _UNKNOWN**2
        slopes = self.model.theta[i, ELASTICITY] > FLAT
        if low == high or self.model.unpriced[i]:
            cause = "constant_price" if low == high else "sales_rise_with_price"
            return None if known and slopes and self._pool_slopes else cause
        return "elasticity_unknown" if not known else None if slopes else "sales_rise_with_price"

    def _fit(self, i: int) -> Fit:
        model, sample = self.model, self.sample
        theta, errors = model.theta[i].tolist(), np.sqrt(self._variance[i]).tolist()
        elasticity, price = theta[ELASTICITY], float(sample.reference_price[i])
        volatility, noise = math.exp(theta[VOLATILITY]), math.exp(theta[NOISE])
        days = np.exp(theta[model.days]) if model.weekdays else np.ones(7)
        days *= ~sample.closed_days[i]
        doubt = self._level_error(i, days, 0)
        # The filter's level is that of median sales.
        # Only the reverting filter allows for the level's expected move within a row.
        within = volatility**2 * (-1 / 6 if model.movement == "reverting" else 1 / 3)
        log_mean = model.closing[i, 0, -1] + (doubt**2 + within + noise**2) / 2
        dynamics, drift_error, reversion_error = self._dynamics(i, doubt)
        demand = FORMULAS[model.kind].through(price, math.exp(log_mean) * days.mean(), elasticity)
        q1_slope = {"linear": 1 / (1 + elasticity), "exponential": 1, "isoelastic": math.log(price)}
        q2_error = errors[ELASTICITY] / elasticity
        if model.kind == "linear":
            q2_error = self._level_error(i, days, 1 / elasticity)
        (low, high), counts = sample.price_range[i].tolist(), bool(sample.is_counts[i])
        pattern = np.roll(days / days.mean(), -sample.weekday_at(sample.end[i]))
        return Fit(
            id=sample.ids[i],
            parameters=FittedParameters(
                demand=demand,
                volatility=volatility,
                sales_noise=min(noise, 2),
                initial_uncertainty=min(doubt, 2),
                whole_units=counts,
                review_every=1 if counts else None,
                max_price=high if model.kind == "isoelastic" and elasticity <= 1 else None,
                dynamics=dynamics,
                prices_seen=PriceSpan(min=low, max=high),
            ),
            standard_errors=StandardErrors(
                elasticity=errors[ELASTICITY],
                volatility=volatility * errors[VOLATILITY],
                sales_noise=noise * errors[NOISE],
                q1=demand.q1 * self._level_error(i, days, q1_slope[model.kind]),
                q2=demand.q2 * q2_error,
                drift=drift_error,
                mean_reversion=reversion_error,
            ),
            effects=[
                Effect(
                    name=name,
                    coefficient=theta[1 + j] / sample.scales[j],
                    standard_error=errors[1 + j] / sample.scales[j],
                    baseline=sample.baselines[j],
                )
                for j, name in enumerate(sample.feature_names)
            ],
            weekly_pattern=np.where(pattern, pattern.clip(1e-6), 0).tolist()
            if np.ptp(days)
            else None,
            diagnostics=FitDiagnostics(
                rows=sample.starts[i + 1] - sample.starts[i],
                stock_outs=int(self._stock_outs[i]),
                end=sample.end[i],
                reference_price=price,
                elasticity=elasticity,
                shrinkage=quantities(*self._shrinkage[i]),
            ),
            warnings=self._warnings(i, elasticity, errors[ELASTICITY], dynamics or STEADY),
        )

    def _dynamics(self, i: int, doubt: float) -> tuple[Dynamics | None, float | None, float | None]:
        """And the standard errors of the drift and the mean reversion."""
        model = self.model
        if model.movement == "steady":
            return None, None, None
        theta, covariance = model.theta[i], model.pooled.covariance[i]
        if model.movement == "trending":
            return Dynamics(drift=theta[MOVEMENT]), math.sqrt(covariance[MOVEMENT, MOVEMENT]), None
        rate, variance = math.exp(theta[MOVEMENT]), math.exp(2 * theta[VOLATILITY])
        level, growth = model.closing[i]
        # The growth is drift − σ²/2 − κ·log G, and a G with the mean 1 has a mean log below 0.
        drift = growth[-1] + (variance - rate * doubt**2) / 2
        weights = np.append(-(growth + rate * level)[:-1], (growth[-1], variance, 0))
        return (
            Dynamics(drift=drift, mean_reversion=rate),
            math.sqrt(model.closing_variance[i, 1] + max(weights @ covariance @ weights, 0)),
            rate * math.sqrt(covariance[MOVEMENT, MOVEMENT]),
        )

    def _level_error(self, i: int, days: Array, elasticity_weight: float) -> float:
        """Of the log level at the series' end, plus a multiple of the elasticity."""
        model = self.model
        weights = -model.closing[i, 0, :-1]
        weights[ELASTICITY] += elasticity_weight
        if model.weekdays:
            weights[model.days] += days / days.sum()
        from_theta = weights @ model.pooled.covariance[i, : len(weights), : len(weights)] @ weights
        return math.sqrt(model.closing_variance[i, 0] + max(from_theta, 0))

    def _warnings(self, i: int, elasticity: float, error: float, motion: Dynamics) -> list[Notice]:
        sample = self.sample
        wander = math.exp(self.model.theta[i, VOLATILITY]) * math.sqrt(
            motion.faded(_SHORT, 2) / _SHORT
        )
        low, high = sample.price_range[i]
        found = {
            "constant_price": low == high,
            "sales_rise_with_price": self.model.unpriced[i],
            "elasticity_uncertain": 1.645 * error > elasticity / 2,
            "inelastic": elasticity <= 1,
            "short_history": sample.starts[i + 1] - sample.starts[i] < _SHORT,
            "stock_out": self._stock_outs[i],
            "unexplained_zeros": sample.odd_zeros[i],
            "high_volatility": wander > _WILD,
            "trend_assumed": self.model.movement == "trending",
            "not_converged": not self.model.settled[i],
        }
        return [Notice(code=code, detail=_DOUBTS[code]) for code, holds in found.items() if holds]


def quantities(elasticity: float, volatility: float, noise: float) -> Quantities:
    return Quantities(elasticity=elasticity, volatility=volatility, sales_noise=noise)
