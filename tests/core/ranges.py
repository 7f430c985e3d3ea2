"""Simulated shops whose styles fade, share their weather, and are marked down by habit."""

import numpy as np
from scipy.stats import poisson

from sellthrough import History

LADDER = np.arange(8) / 10
CALENDAR = {5: 0.2, 8: 0.3, 11: 0.5, 14: 0.7}


class Shop:
    """What lasts from year to year. Each category has its own elasticity."""

    def __init__(self, seed, *, styles=200, weeks=16, rate=45, fade=None, categories=1, **world):
        self.random = random = np.random.default_rng(seed)
        self.styles, self.weeks, self.rate, self.world = styles, weeks, rate, world
        self.elasticity = random.uniform(1.8, 3.4, categories)
        self.fade = random.uniform(0, 0.07) if fade is None else fade
        self.shock = random.uniform(0.05, 0.15)

    def season(self):
        return Season(self, **self.world)


class Season:
    """`late` is the latest launch. `lasting` makes the weather persist; `hump` bends the fade."""

    def __init__(self, shop, late=0, lasting=0.0, hump=0.0):
        random, shape = shop.random, (shop.styles, shop.weeks)
        self.shop, self.seed = shop, random.integers(2**32)
        self.category = np.arange(shop.styles) % len(shop.elasticity)
        self.elasticity = shop.elasticity[self.category] * random.lognormal(-0.03, 0.25, shape[0])
        self.list_price = random.choice([20.0, 30, 50, 80], shape[0])
        self.launch = random.integers(0, late + 1, shape[0])
        self.planned = shop.rate * random.lognormal(0, 0.5, shape[0])
        bought = (
            1.5 * self.planned * (shop.weeks - self.launch) * random.lognormal(0, 0.2, shape[0])
        )
        self.bought = np.ceil(bought)
        weather = random.normal(0, shop.shock, shop.weeks)
        for week in range(1, shop.weeks):
            weather[week] += lasting * weather[week - 1]
        age = np.arange(shop.weeks) - self.launch[:, None]
        own = random.normal(0, 0.35, (shape[0], 1)) + random.normal(
            -(0.07**2) / 2, 0.07, shape
        ).cumsum(1)
        own += random.normal(-0.02, 0.2, shape) - shop.fade * age - hump * (age - 5) ** 2
        self.demand = self.planned[:, None] * np.exp(own + weather) * (age >= 0)

    def play(self, choose):
        """`choose(self, week)` gives each style's share off, from `off`, `sold` and `stock`."""
        self.off, self.sold, self.left = np.zeros((3, *self.demand.shape))
        self.stock, luck = self.bought.copy(), np.random.default_rng(self.seed)
        for week in range(self.shop.weeks):
            if week >= 2:
                self.off[:, week] = choose(self, week)
            wanted = self.demand[:, week] * np.exp(self.elasticity * self.off[:, week])
            # By quantile, so that other prices meet the same luck.
            self.sold[:, week] = np.minimum(
                poisson.ppf(luck.random(len(wanted)), wanted), self.stock
            )
            self.left[:, week] = self.stock = self.stock - self.sold[:, week]
        self.revenue = (self.list_price[:, None] * (1 - self.off) * self.sold).sum()
        return self

    def history(self, weeks=None):
        style, t = np.nonzero(np.arange(weeks or self.shop.weeks) >= self.launch[:, None])
        return History(
            series=[str(one) for one in style],
            category=[f"kind {one}" for one in self.category[style]],
            t=t,
            price=(self.list_price[style] * (1 - self.off[style, t])).round(2),
            sold=self.sold[style, t],
            stock=self.left[style, t],
            time_unit="week",
        )


def when_behind(season, week):
    """Every other week, a style 8 points behind an even sell-through is cut."""
    before, age = season.off[:, week - 1], week - season.launch
    even = age / (season.shop.weeks - season.launch)
    is_cut = (1 - season.stock / season.bought < even - 0.08) & (age >= 2) & (week % 2 == 0)
    return np.where(is_cut, np.clip(before + 0.1, 0.2, 0.7), before)


def by_calendar(season, week):
    return np.where(week > season.launch, CALENDAR.get(week, season.off[:, week - 1]), 0)
