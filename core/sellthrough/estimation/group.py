"""The filter for a group, which learns the common level and each member's own factor.

With x the log of the period's common multiplier, a member whose factor is Gamma(a, rate b) and who
would sell e at a level of 1 has negative binomial sales, with the shape a and the scale e·eˣ/b.
One that sold out wanted at least what it had. The posterior of x gives the filter its z, and then

    a' = a + sold,    b' = b + e·E[eˣ].
"""

import numpy as np
from scipy.special import betainc

from sellthrough.estimation.estimator import Belief, Factors, MemberSales, Sales
from sellthrough.estimation.filter import Filter
from sellthrough.fields import Array

# The trapezoidal rule, in standard deviations of what the members with stock left say of z.
_NODES = np.linspace(-6, 6, 25)
_MOST_STEPS = 60


class GroupFilter(Filter):
    def prior(self, t: float, size: int = 1) -> Belief:
        members = self.parameters.members
        assert members
        shape = np.full((size, len(members.shares)), members.shape)
        return super().prior(t, size)._replace(factors=Factors(shape, shape))

    def update(self, belief: Belief, sales: Sales) -> Belief:
        members, factors = sales.members, belief.factors
        if not (members and factors):
            return self.aged(belief, sales.span)
        members = members._replace(sold=np.where(members.expected > 0, members.sold, 0).clip(0))
        variance, covariance = self.forecast(belief.log_variance, sales.span)
        sd = np.sqrt(np.maximum(variance, 1e-18))
        median = sales.span.mean_level(belief.g, belief.log_variance) * np.exp(-variance / 2)
        centre, spread = _Likelihood(members, factors, median, sd).moments()
        multiplier = median * np.exp(sd * centre + variance * spread / 2)
        taught = Factors(
            factors.shape + members.sold, factors.rate + members.expected * multiplier[:, None]
        )
        return self.moved(belief, sales, covariance / sd, centre, spread)._replace(factors=taught)

    def surprise(self, belief: Belief, sales: Sales) -> Array:
        """Of the members' total."""
        if not (sales.members and belief.factors):
            return super().surprise(belief, sales)
        each = sales.members.expected * belief.factors.mean
        total = each.sum(axis=1)
        doubt = (each**2 / belief.factors.shape).sum(axis=1) / np.maximum(total**2, 1e-200)
        widened = Belief(belief.g, belief.log_variance + np.log1p(doubt))
        censored = np.asarray(sales.members.censored.any(axis=1))
        return super().surprise(widened, sales._replace(expected=total, censored=censored))


class _Likelihood:
    """Of z, with its standard normal prior. Arrays have a row for each group."""

    def __init__(self, sales: MemberSales, factors: Factors, median: Array, sd: Array) -> None:
        self._sold = sales.sold
        self._shape = factors.shape
        self._scale = sales.expected * median[:, None] / factors.rate
        self._sd = sd
        self._censored = sales.censored & (sales.expected > 0)

    def moments(self) -> tuple[Array, Array]:
        exact = np.where(self._censored, 0.0, 1.0)
        mode, width = self._peak(exact)
        if self._censored.any():
            # Selling out can only push z up, and about as far as exact sales would.
            mode = np.maximum(mode, self._peak(np.ones_like(exact))[0])
        z = mode + width * _NODES[:, None]
        heights = np.array([self._height(node, exact) for node in z])
        weight = np.exp(heights - heights.max(axis=0))
        weight /= weight.sum(axis=0)
        centre = (weight * z).sum(axis=0)
        return centre, np.minimum((weight * (z - centre) ** 2).sum(axis=0), 1)

    def _peak(self, counted: Array) -> tuple[Array, Array]:
        """By Newton's method, if the sales of the `counted` members were exact."""
        z = np.zeros(len(self._sd))
        trials = counted * (self._shape + self._sold)
        units = (counted * self._sold).sum(axis=1)
        for _ in range(_MOST_STEPS):
            scale = self._scale_at(z)
            chance = scale / (1 + scale)
            slope = self._sd * (units - (trials * chance).sum(axis=1)) - z
            bend = 1 + self._sd**2 * (trials * chance / (1 + scale)).sum(axis=1)
            # Far from the peak a full step would overshoot, so demand moves by e at most.
            step = (slope / bend).clip(-1 / self._sd, 1 / self._sd)
            z += step
            if (step**2 * bend).max() < 0.01:
                break
        return z, bend**-0.5

    def _height(self, z: Array, exact: Array) -> Array:
        scale = self._scale_at(z)
        each = self._sold * (self._sd * z)[:, None] - (self._shape + self._sold) * np.log1p(scale)
        each *= exact
        out = self._censored
        at_least = betainc(self._sold[out].clip(1e-9), self._shape[out], 1 / (1 + 1 / scale[out]))
        each[out] = np.log(at_least.clip(1e-300))
        return np.asarray(each.sum(axis=1) - z**2 / 2)

    def _scale_at(self, z: Array) -> Array:
        return np.asarray(self._scale * np.exp(self._sd * z)[:, None])
