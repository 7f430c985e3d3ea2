"""Demand for a style that has sold nothing yet, from how like styles sold what was bought."""

import math
from typing import Any

import numpy as np

from sellthrough.calibration.model import ELASTICITY, lift
from sellthrough.calibration.report import FLAT, Report
from sellthrough.demand import FORMULAS
from sellthrough.estimation.counts import given_count
from sellthrough.parameters import MAX_TOTAL_VOLATILITY
from sellthrough.parameters.dynamics import Dynamics

_FEWEST_LIKE = 5
_LEAST_DOUBT = 0.4
# Where no series shows it: the share of its stock that a style sells in a period.
_USUAL_PACE = 0.05


class Newcomers:
    def __init__(self, report: Report) -> None:
        self._model = model = report.model
        self._figures = figures = report.figures
        sample = model.sample
        self._elasticity = model.theta[:, ELASTICITY].clip(FLAT)
        at_pivot = (
            figures.log_rate
            - lift(model.form.kind, self._elasticity, sample.reference_price / model.pivot)[0]
        )
        first = sample.starts[:-1]
        bought = sample.history.stock[first] + sample.history.sold[first]
        age = sample.age[sample.starts[1:] - 1] + 0.5
        self._log_pace = at_pivot - figures.drift * age - np.log(bought.clip(1e-9))

    def demand(
        self, category: str, list_price: float, stock: float, idle: float, horizon: float
    ) -> tuple[dict[str, Any], float]:
        """Its fields after `idle` periods on sale, and the units that were expected of them."""
        figures, sample = self._figures, self._model.sample
        is_like = np.array(sample.category_names, object)[sample.category] == category
        like = is_like if is_like.sum() >= _FEWEST_LIKE else np.ones(len(is_like), bool)
        paces = self._log_pace[like & np.isfinite(self._log_pace)]
        pace = math.exp(np.median(paces)) if len(paces) else _USUAL_PACE
        doubt = min(max(float(paces.std()), _LEAST_DOUBT), 1) if len(paces) > 2 else 1.0
        drift = float(np.clip(np.median(figures.drift[like]), -3 / horizon, 3 / horizon))
        rate = pace * stock * math.exp(doubt**2 / 2)
        expected = rate * idle
        if idle:
            _, centre, spread = given_count(np.zeros(1), np.array([expected]), np.array([doubt**2]))
            rate *= math.exp(doubt * centre[0] - doubt**2 * (1 - spread[0]) / 2)
            doubt *= math.sqrt(spread[0])
        formula = FORMULAS[self._model.form.kind]
        fields = {
            "demand": formula.through(list_price, rate, float(np.median(self._elasticity[like]))),
            "horizon": horizon,
            "volatility": solvable(float(np.median(figures.volatility[like])), horizon),
            "sales_noise": min(float(np.median(figures.noise[like])), 2),
            "initial_uncertainty": doubt,
            "dynamics": Dynamics(drift=drift),
        }
        return fields, expected


def solvable(volatility: float, horizon: float) -> float:
    return min(volatility, MAX_TOTAL_VOLATILITY / math.sqrt(horizon))
