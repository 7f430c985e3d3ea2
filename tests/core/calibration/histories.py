"""Generated sales with a known truth. The level moves in fine steps, as the library's does not."""

from types import SimpleNamespace

import numpy as np
from scipy.signal import lfilter

from sellthrough import History

PRICE = 10
SHAPES = {
    "exponential": lambda elasticity, ratio: np.exp(-elasticity * (ratio - 1)),
    "isoelastic": lambda elasticity, ratio: ratio**-elasticity,
    "linear": lambda elasticity, ratio: 1 - elasticity * (ratio - 1),
}


def generate(
    seed=0,
    *,
    series=20,
    rows=60,
    kind="exponential",
    rate=200.0,
    elasticity=2.0,
    volatility=0.08,
    noise=0.2,
    spread=0.0,
    counts=False,
    shelf=None,
    deal=None,
    week=None,
    drift=0.0,
    reversion=0.0,
):
    """The columns of a `History`, and the truth.

    Each series' prices average `PRICE`, at which it sells `rate`. `spread` is the log standard
    deviation of the three quantities across series, `shelf` the stock for each row over `rate`,
    `deal` the log lift of a promotion that comes with low prices, and `week` seven multipliers.
    With `reversion`, the level has been on its way for long before the first row.
    """
    random = np.random.default_rng(seed)
    truth = np.array([elasticity, volatility, noise]) * np.exp(
        spread * random.normal(size=(series, 3))
    )
    elasticity, volatility, noise = truth.T[:, :, None]
    ratio = random.choice([0.7, 0.85, 1, 1.1], (series, rows // 3 + 1)).repeat(3, axis=1)[:, :rows]
    flag = (random.random(ratio.shape) < np.where(ratio < 0.9, 0.6, 0.1)).astype(float)
    ratio /= ratio.mean(axis=1, keepdims=True)
    steps = volatility * random.normal(size=(series, rows * 8)) / 8**0.5 - volatility**2 / 16
    steps = np.pad(steps + np.reshape(drift, (-1, 1)) / 8, ((0, 0), (1, 0)))
    if reversion:
        settled = random.normal(size=(series, 1)) * volatility / (2 * reversion) ** 0.5
        steps[:, :1] = settled + (drift - volatility**2 / 2) / reversion
    level = np.exp(lfilter([1], [1, reversion / 8 - 1], steps))
    mean_level = ((level[:, :-1] + level[:, 1:]) / 2).reshape(series, rows, 8).mean(axis=2)
    wanted = rate * mean_level * SHAPES[kind](elasticity, ratio) * np.resize(week or [1], rows)
    wanted *= np.exp(noise * random.normal(size=ratio.shape) - noise**2 / 2 + (deal or 0) * flag)
    sold = random.poisson(wanted).astype(float) if counts else wanted
    columns = {
        "series": [f"s{i}" for i in range(series) for _ in range(rows)],
        "t": np.tile(np.arange(rows), series),
        "price": (PRICE * ratio).ravel(),
        "sold": sold.ravel(),
    }
    if shelf:
        stock = np.ceil(shelf * rate * random.uniform(0.5, 1.5, sold.size))
        columns["sold"] = np.minimum(columns["sold"], stock)
        columns["stock"] = stock - columns["sold"]
    if deal is not None:
        columns["features"] = {"deal": flag.ravel()}
    names = dict(zip(["elasticity", "volatility", "sales_noise"], truth.T, strict=True))
    return columns, SimpleNamespace(**names, final_rate=rate * level[:, -1])


def history(seed=0, **options):
    return History(**generate(seed, **options)[0])


def assert_honest(errors, standard_errors):
    """And that this would fail, were the standard errors 30% larger or smaller."""

    def is_honest(factor):
        return 0.92 < np.quantile(np.abs(errors) / (factor * standard_errors), 0.9) / 1.645 < 1.22

    assert [is_honest(factor) for factor in (0.7, 1, 1.3)] == [False, True, False], (
        np.quantile(np.abs(errors) / standard_errors, 0.9) / 1.645
    )
