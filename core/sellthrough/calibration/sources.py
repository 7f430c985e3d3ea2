"""Where the elasticity comes from, and whether the history can tell price from time."""

import math

import numpy as np

from sellthrough.calibration.model import ELASTICITY, Model
from sellthrough.calibration.results import ElasticitySources
from sellthrough.errors import Notice
from sellthrough.fields import Array

# Data that would leave the mean elasticity a standard error above this say nothing of it.
_UNKNOWN = 5.0
_COMMON_CUT, _LARGE_JUMP = 0.15, 0.12
_FOLLOWS_TIME = Notice(
    code="price_follows_time",
    detail="Prices fell as time passed, and hardly differed between series, so a cut cannot well "
    "be told from anything else that happened then, such as fading demand or the opening of a "
    "sale. The elasticity's interval allows for chance, but not for advertising that came with "
    "the cuts. To learn more, cut like products by different amounts.",
)
_JUMPS = Notice(
    code="sale_effect",
    detail="When prices were cut together, sales leapt, beyond what the differences between series "
    "explain. The opening of a sale and its cuts cannot be told apart there, so the elasticity is "
    "mostly that from comparing series. Add a feature that marks the sale's periods.",
)
_ASSUMED = Notice(
    code="elasticity_assumed",
    detail="The prices changed too little to show the elasticity, so it is mostly a belief. Cut "
    "some products before others, and fit again.",
)


class Sources:
    """Of the mean elasticity over the series."""

    def __init__(self, model: Model, covariance: Array) -> None:
        """`covariance` is that of the shared moves."""
        self._model = model
        before, variance = model.pool.variances_of_mean(ELASTICITY, covariance)
        mean = float(model.theta[:, ELASTICITY].mean())
        precision = 1 / variance
        prior = between = min(1 / before / precision, 1.0)
        if len(model.sample.ids) > 1:
            freely = 1 / model.pool.variances_of_mean(ELASTICITY, model.shared.unbounded())[1]
            between = min(max(freely / precision, prior), 1.0)
        self.shares = ElasticitySources(
            between_series=between - prior, shared_steps=1 - between, prior=prior
        )
        from_data = precision * (1 - prior)
        pull = precision * (mean - prior * model.form.elasticity.mean)
        self.is_known = bool(from_data > _UNKNOWN**-2)
        self.slopes = bool(self.is_known and pull > math.sqrt(from_data))
        """Whether the data alone show that sales fall as the price rises."""
        self.rises = bool(self.is_known and pull < 0)

    def warnings(self) -> list[Notice]:
        if self.shares.prior > 0.5:
            return [_ASSUMED]
        if self._model.sample.is_a_markdown and self.shares.between_series < 0.5:
            return [_FOLLOWS_TIME]
        return [_JUMPS] * self._jumps_with_cuts()

    def _jumps_with_cuts(self) -> bool:
        """Whether all series leapt, beyond what their own prices explain, as many were cut."""
        sample = self._model.sample
        if not sample.is_a_markdown or len(sample.slot_times) < 5:
            return False
        off = sample.centred(1 - sample.history.price / sample.list_price[sample.history.series])
        cuts = np.diff(np.bincount(sample.slot, off) / np.bincount(sample.slot))
        jumps = np.diff(self._model.shared.moves)
        return bool(((np.abs(jumps) > _LARGE_JUMP) & (cuts > _COMMON_CUT)).any())
