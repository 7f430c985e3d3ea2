"""Histories whose truth is known: sales are rate·exp(−Q2·(price − 10))·level·noise."""

import numpy as np

from sellthrough import History

Q2, START, END = 0.2, 60, 72
PRICES = [7.0, 8.5, 10.0, 12.0]


def columns(series=1, rows=END, *, rate=500, volatility=0.05, noise=0.1, counts=False, seed=0):
    random, shape = np.random.default_rng(seed), (series, rows)
    price = random.choice(PRICES, shape)
    level = np.cumsum(volatility * random.standard_normal(shape), axis=1)
    luck = noise * random.standard_normal(shape) - noise**2 / 2
    mean = rate * np.exp(-Q2 * (price - 10) + level + luck)
    return {
        "series": np.repeat([f"s{i}" for i in range(series)], rows),
        "t": np.tile(np.arange(rows), series),
        "price": price.ravel(),
        "sold": (random.poisson(mean) if counts else mean).ravel().astype(float),
        "stock": np.full(series * rows, np.nan),
    }


def history(table, keep=slice(None), **more):
    return History(**{name: column[keep] for name, column in table.items()}, **more)


def fixed(*prices):
    return [{"policy": "fixed", "price": price} for price in prices]


def codes(result):
    return [notice.code for notice in result.warnings]
