"""From a fitted model to what a user is told of each series."""

import math
from collections.abc import Iterator

import numpy as np
from pydantic import ValidationError

from sellthrough.calibration.figures import Figures
from sellthrough.calibration.model import ELASTICITY, NOISE, REVERSION, TREND, VOLATILITY, Model
from sellthrough.calibration.results import (
    CategoryFit,
    Effect,
    Fit,
    FitDiagnostics,
    FittedParameters,
    Quantities,
    Refusal,
    StandardErrors,
)
from sellthrough.calibration.rivals import RIVALS
from sellthrough.calibration.sources import Sources
from sellthrough.demand import FORMULAS
from sellthrough.errors import Notice
from sellthrough.parameters import PriceSpan
from sellthrough.parameters.dynamics import Dynamics
from sellthrough.parameters.members import MAX_MEMBERS

# An elasticity below this is no slope.
FLAT = 0.02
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
    "unexplained_zeros": "Some rows with no sales among good ones were left out, as the shop "
    "was probably closed or out of stock.",
    "sudden_stop": "Sales stopped all at once, so the level is near 0. If the product is off the "
    "shelf or sold out, a markdown will not help: check before you cut its price.",
    "high_volatility": "The volatility is too high for the fit to be trusted. Sales may come in "
    "bursts, or have a cause that is not among the features: add it, or try longer periods.",
    "trend_assumed": "Demand had a clear trend, and the set assumes that it goes on. Remove "
    "dynamics if it will not.",
    "not_converged": "The fit did not settle, so its figures are rough.",
}
_STATE = "To use a typical one, give elasticity as {}, or --elasticity typical."
_REFUSALS = {
    "constant_price": f"The price never changed, and no other series shows an elasticity. {_STATE}",
    "sales_rise_with_price": "Sales do not fall as the price rises, and no other series shows an "
    "elasticity. Prices may follow demand: add promotions as features, or fit a shorter time.",
    "elasticity_unknown": "The price changed too little, or only together with a feature, to show "
    f"an elasticity, and no other series shows one. {_STATE}",
    "out_of_range": "The fitted curve is out of range: check the units, or try another kind.",
}


class Report:
    def __init__(self, model: Model, *, is_stated: bool) -> None:
        """`is_stated` says that the user gave an elasticity, which will do where none shows."""
        self.model = model
        self.sample = sample = model.sample
        self.figures = figures = Figures(model)
        self.sources = Sources(model, figures.moves_covariance)
        self._is_stated = is_stated
        shrinkage = (1 - model.pool.series.own_precision * figures.errors**2).clip(0, 1)
        self._shrinkage = shrinkage[:, _SHARED] * (len(sample.ids) > 1)
        self._stock_outs = sample.total(sample.history.sold_out)
        self._years = {end: self._year_from(end) for end in np.unique(sample.end).tolist()}

    def each_series(self) -> Iterator[Fit | Refusal]:
        """But for those of past seasons."""
        for i in np.flatnonzero(~self.sample.is_past).tolist():
            if not (code := self._refusal(i)):
                try:
                    yield self._fit(i)
                    continue
                except (ValidationError, OverflowError):
                    code = "out_of_range"
            yield Refusal(id=self.sample.ids[i], code=code, detail=_REFUSALS[code])

    def typical(self) -> Quantities:
        figures = self.figures
        volatility, noise = np.exp(np.log([figures.volatility, figures.noise]).mean(axis=1))
        return quantities(float(figures.elasticity.mean()), volatility, noise)

    def categories(self) -> list[CategoryFit]:
        pool, sizes = self.model.pool, np.bincount(self.sample.category).tolist()
        tier = pool.categories
        errors = self.figures.errors_in(tier.given_moves, pool.loadings(tier))
        is_exponential = self.model.form.kind == "exponential"
        to_list = self.sample.list_price[0] / self.model.pivot[0] if is_exponential else 1
        has_trends = not self.model.form.reverts
        return [
            CategoryFit(
                name=name or None,
                series=sizes[i],
                elasticity=tier.theta[i, ELASTICITY] * to_list,
                elasticity_error=errors[i, ELASTICITY] * to_list,
                trend=tier.theta[i, TREND] if has_trends else None,
                trend_error=errors[i, TREND] if has_trends else None,
            )
            for i, name in enumerate(self.sample.category_names)
        ]

    def _year_from(self, end: float) -> list[float] | None:
        if not self.sample.year:
            return None
        season = self.model.shared.season(end + np.arange(round(self.sample.year), dtype=float))
        pattern: list[float] = (
            np.exp((season - season[0]).clip(-10, 10)).round(4).clip(1e-4).tolist()
        )
        return pattern if np.ptp(season) > 0.01 else None

    def _refusal(self, i: int) -> str | None:
        low, high = self.sample.price_range[i]
        slopes = self.model.theta[i, ELASTICITY] > FLAT
        if low == high or self.model.unpriced[i]:
            cause = "constant_price" if low == high else "sales_rise_with_price"
            return None if slopes and (self.sources.slopes or self._is_stated) else cause
        if not (self.sources.is_known or self._is_stated):
            return "elasticity_unknown"
        rises = self.sources.rises and not self._is_stated
        return None if slopes and not rises else "sales_rise_with_price"

    def _fit(self, i: int) -> Fit:
        sample, figures, kind = self.sample, self.figures, self.model.form.kind
        elasticity, price = float(figures.elasticity[i]), float(sample.reference_price[i])
        errors, days = figures.errors[i].tolist(), figures.days[i]
        stocked = sample.mix.stocked(sample.places[i])
        rate = math.exp(figures.log_rate[i]) * days.mean() * stocked.shares.sum()
        demand = FORMULAS[kind].through(price, rate, elasticity)
        dynamics = Dynamics(drift=figures.drift[i], mean_reversion=figures.reversion[i])
        (low, high), counts = sample.price_range[i].tolist(), bool(sample.is_counts[i])
        return Fit(
            id=sample.ids[i],
            category=sample.category_names[sample.category[i]] or None,
            parameters=FittedParameters(
                demand=demand,
                volatility=figures.volatility[i],
                sales_noise=min(figures.noise[i], 2),
                initial_uncertainty=min(figures.doubt[i], 2),
                whole_units=counts,
                review_every=1 if counts else None,
                max_price=high if kind == "isoelastic" and elasticity <= 1 else None,
                dynamics=dynamics,
                prices_seen=PriceSpan(min=low, max=high),
            ),
            standard_errors=StandardErrors(
                elasticity=figures.elasticity_error[i],
                volatility=figures.volatility[i] * errors[VOLATILITY],
                sales_noise=figures.noise[i] * errors[NOISE],
                q1=demand.q1 * figures.q1_share[i],
                q2=demand.q2 * figures.q2_share[i],
                drift=figures.drift_error[i],
                mean_reversion=figures.reversion[i] * errors[REVERSION] or None,
            ),
            effects=[
                self._effect(i, j, name, sample.baselines[j])
                for j, name in enumerate(sample.feature_names)
            ],
            cross_elasticity=None
            if sample.usual_rivals is None
            else self._effect(i, len(sample.feature_names), RIVALS, sample.usual_rivals[i]),
            weekly_pattern=self._week_from(i),
            yearly_pattern=self._years[sample.end[i]],
            members=stocked.members() if 1 < len(stocked.names) <= MAX_MEMBERS else None,
            diagnostics=FitDiagnostics(
                rows=sample.starts[i + 1] - sample.starts[i],
                stock_outs=int(self._stock_outs[i]),
                end=sample.end[i],
                reference_price=price,
                elasticity=elasticity,
                list_price=sample.list_price[i],
                shrinkage=quantities(*self._shrinkage[i]),
            ),
            warnings=self._warnings(i, dynamics),
        )

    def _effect(self, i: int, j: int, name: str, baseline: float) -> Effect:
        return Effect(
            name=name,
            coefficient=self.model.theta[i, 1 + j] / self.sample.scales[j],
            standard_error=self.figures.errors[i, 1 + j] / self.sample.scales[j],
            baseline=baseline,
        )

    def _week_from(self, i: int) -> list[float] | None:
        if not np.ptp(days := self.figures.days[i]):
            return None
        pattern = np.roll(days / days.mean(), -self.sample.weekday_at(self.sample.end[i]))
        return list(np.where(pattern, pattern.clip(1e-6), 0).tolist())

    def _warnings(self, i: int, motion: Dynamics) -> list[Notice]:
        sample, figures = self.sample, self.figures
        wander = figures.volatility[i] * math.sqrt(motion.faded(_SHORT, 2) / _SHORT)
        low, high = sample.price_range[i]
        found = {
            "constant_price": low == high and self.sources.is_known,
            "sales_rise_with_price": self.model.unpriced[i],
            "elasticity_uncertain": 1.645 * figures.elasticity_error[i] > figures.elasticity[i] / 2,
            "inelastic": figures.elasticity[i] <= 1,
            "short_history": sample.starts[i + 1] - sample.starts[i] < _SHORT,
            "stock_out": self._stock_outs[i],
            "unexplained_zeros": sample.odd_zeros[i],
            "sudden_stop": sample.has_stopped[i],
            "high_volatility": wander > _WILD,
            "trend_assumed": figures.has_clear_trend,
            "not_converged": not self.model.settled[i],
        }
        return [Notice(code=code, detail=_DOUBTS[code]) for code, holds in found.items() if holds]


def quantities(elasticity: float, volatility: float, noise: float) -> Quantities:
    return Quantities(elasticity=elasticity, volatility=volatility, sales_noise=noise)
