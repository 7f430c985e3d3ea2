"""Simulated shops whose styles fade, share their weather, and are marked down by habit."""

import numpy as np
from scipy.stats import poisson

from sellthrough import Exponential, History, Observation, Parameters, estimate, plan, solve
from sellthrough.history.groups import Labels

LADDER = np.arange(8) / 10
RULES = {"ladder": {"percent_off": list(range(0, 80, 10))}, "markdown_only": True}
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
            self.sold[:, week] = self.sales(week, wanted, luck)
            self.left[:, week] = self.stock = self.stock - self.sold[:, week]
        self.revenue = (self.list_price[:, None] * (1 - self.off) * self.sold).sum()
        self.spend = (self.list_price[:, None] * self.off * self.sold).sum()
        return self

    def sales(self, week, wanted, luck):
        """By quantile, so that other prices meet the same luck."""
        return np.minimum(poisson.ppf(luck.random(len(wanted)), wanted), self.stock)

    def planned_with(self, past=None, budget=None, **fields):
        """Played week by week through `plan`. What is left of a budget is passed each week."""

        def choose(season, week):
            spent = (self.list_price[:, None] * self.off * self.sold).sum()
            result = plan(
                self.history(week),
                past=past,
                horizon=self.shop.weeks - week,
                budget=budget and max(budget - spent, 0),
                **{"rules": RULES} | fields,
            )
            off = self.off[:, week - 1].copy()
            for item in result.items:
                off[int(item.series)] = item.percent_off / 100
            return off

        return self.play(choose)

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


class SizedSeason(Season):
    """Five sizes in two stores. The buyer's split of the stock is only roughly right."""

    is_summed = False
    shares = np.outer([0.1, 0.2, 0.3, 0.25, 0.15], [0.65, 0.35]).ravel()

    def __init__(self, shop, spread=0.4):
        super().__init__(shop)
        shape = shop.styles, len(self.shares)
        self.own = self.shares * shop.random.gamma(spread**-2, spread**2, shape)
        self.bought_each = np.ceil(self.bought[:, None] * (0.7 * self.shares + 0.03))
        self.bought = self.bought_each.sum(axis=1)
        self.left_each, self.sold_each = np.zeros((2, *shape, shop.weeks))

    def sales(self, week, wanted, luck):
        stock = self.left_each[..., week - 1] if week else self.bought_each
        sold = np.minimum(poisson.ppf(luck.random(stock.shape), wanted[:, None] * self.own), stock)
        self.sold_each[..., week], self.left_each[..., week] = sold, stock - sold
        return sold.sum(axis=1)

    def history(self, weeks=None, omit_zeros=False):
        if self.is_summed:
            return super().history(weeks)
        sold = self.sold_each[..., :weeks]
        is_shown = (sold > 0) | (not omit_zeros)
        is_shown[:, 0] |= ~is_shown.any(axis=1)
        is_shown[..., 0] |= ~is_shown.any(axis=2)
        rows = style, member, t = np.nonzero(is_shown)
        return History(
            series=style.astype(str),
            member=Labels(list("abcdefghij"), member),
            t=t,
            price=(self.list_price[style] * (1 - self.off[style, t])).round(2),
            sold=sold[rows],
            stock=self.left_each[rows],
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


class Knowing:
    """The optimum for a shop that knows each style's curve and the fade, but not its level.

    It uses the tables for one product, which share nothing with a plan's fit or programme.
    """

    def __init__(self, season):
        shop = season.shop
        self.sets = [
            Parameters(
                demand=Exponential(q1=rate * np.exp(e + 0.35**2 / 2), q2=e),
                horizon=shop.weeks,
                review_every=1,
                volatility=0.07,
                sales_noise=np.sqrt(0.2**2 + shop.shock**2 + 1 / rate),
                initial_uncertainty=0.35,
                seasonality=np.exp(-shop.fade * np.arange(shop.weeks)).tolist(),
                rules={"ladder": (1 - LADDER).tolist(), "markdown_only": True},
            )
            for rate, e in zip(season.planned, season.elasticity, strict=True)
        ]
        self.policies = list(map(solve, self.sets))

    def __call__(self, season, week):
        off = season.off[:, week - 1].copy()
        for i in np.flatnonzero(season.stock):
            counts = [Observation(t=0, s=season.bought[i])] + [
                Observation(t=t + 1, s=season.left[i, t], price=1 - season.off[i, t])
                for t in range(week)
            ]
            g = estimate(self.sets[i], counts).g
            off[i] = 1 - self.policies[i].price(week, season.stock[i], g, current_price=1 - off[i])
        return off.round(2)
