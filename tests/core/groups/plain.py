"""The programme in exposure and its filter in plain NumPy, sharing no code with the library.

Its grid is in log X and log g, read linearly, and its expected sales are sums of probabilities.
"""

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.stats import nbinom

Z, CHANCE = np.polynomial.hermite_e.hermegauss(9)
CHANCE /= CHANCE.sum()
LOG_G = np.linspace(-1.8, 1.5, 28)


class PlainShop:
    """For a set with markdown_only, weekly reviews and no disposal cost."""

    def __init__(self, parameters, stocks):
        self.set, self.stocks = parameters, np.array(list(stocks.values()), float)
        self.ladder = np.array(parameters.rules.ladder, float)
        self.shares = np.array(list(parameters.members.shares.values()))
        self.a = self.b = np.full(len(stocks), parameters.members.spread**-2)
        self.log_g, self.doubt = (
            -(parameters.initial_uncertainty**2) / 2,
            parameters.initial_uncertainty**2,
        )

    def rate(self, price):
        return self.set.demand.q1 * np.exp(-self.set.demand.q2 * price)

    def moments(self, doubt):
        walk = self.set.volatility**2
        return doubt + walk / 3 + self.set.sales_noise**2, doubt + walk / 2

    def price(self, week, current):
        prices = self.ladder[self.ladder <= (current or np.inf)]
        rates = self.rate(prices) * np.exp(self.log_g + self.doubt / 2)
        weeks = int(self.set.horizon) - week
        log_x = np.linspace(np.log(rates[0] / 5), np.log(rates[-1] * weeks * 6), 90)
        sold = self.sold_by(np.exp(log_x))[None, :, None]
        periods, doubt = [], self.doubt
        for _ in range(weeks):
            variance, covariance = self.moments(doubt)
            periods.append((variance**0.5, covariance / variance**0.5))
            doubt += self.set.volatility**2 - periods[-1][1] ** 2

        def expected(value, x, log_g, sd, gain):
            z = Z[:, None, None]
            levels = np.interp(log_g + gain * z - gain**2 / 2, LOG_G, range(len(LOG_G)))
            found = []
            for table, rate in zip(value, rates, strict=True):
                later = np.log(x + rate * np.exp(log_g + sd * z - sd**2 / 2))
                at = np.broadcast_arrays((later - log_x[0]) / (log_x[1] - log_x[0]), levels)
                found.append(
                    np.tensordot(CHANCE, map_coordinates(table, at, order=1, mode="nearest"), 1)
                )
            return np.array(found)

        takings = prices[:, None, None] * sold
        value = takings + 0 * LOG_G
        for period in periods[:0:-1]:
            later = expected(value, np.exp(log_x)[:, None], LOG_G, *period) - takings
            value = takings + np.maximum.accumulate(later[::-1])[::-1]
        return prices[expected(value, 0, np.zeros(1), *periods[0]).argmax()]

    def sold_by(self, x):
        total = 0 * x
        for stock, share, a, b in zip(self.stocks, self.shares, self.a, self.b, strict=True):
            counts = np.arange(stock)[:, None]
            total += stock - ((stock - counts) * nbinom.pmf(counts, a, b / (b + share * x))).sum(0)
        return total

    def learn(self, price, sold):
        variance, covariance = self.moments(self.doubt)
        centre = self.log_g + self.doubt / 2 - variance / 2
        x = centre + variance**0.5 * np.linspace(-6, 6, 241)
        rates = self.shares * self.rate(price) * (self.stocks > 0)
        chance = self.b / (self.b + np.outer(np.exp(x), rates))
        exact, at_least = nbinom.pmf(sold, self.a, chance), nbinom.sf(sold - 1, self.a, chance)
        each = np.log(np.where(sold < self.stocks, exact, at_least) + 1e-300).sum(axis=1)
        height = each - (x - centre) ** 2 / (2 * variance)
        weight = np.exp(height - height.max())
        mean = np.average(x, weights=weight)
        left = np.average((x - mean) ** 2, weights=weight)
        gain = covariance / variance
        self.log_g += gain * (mean - centre) - self.set.volatility**2 / 2
        self.doubt += self.set.volatility**2 - gain**2 * (variance - left)
        self.a, self.b = self.a + sold, self.b + rates * np.average(np.exp(x), weights=weight)
        self.stocks = self.stocks - sold
