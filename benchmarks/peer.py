"""A tuned global LightGBM, as a peer for the backtest's forecasts. It sees the same rows."""

from itertools import product

import lightgbm
import numpy as np
import pandas as pd

from sellthrough import History
from sellthrough.backtesting.totals import PERIODS

_SETTINGS = [
    {"num_leaves": leaves, "min_data_in_leaf": least, "objective": objective}
    for leaves, least, objective in product((7, 31), (20, 100), ("l1", "l2"))
]
_COMMON = {"learning_rate": 0.05, "feature_fraction": 0.8, "verbose": -1, "seed": 0}


def errors(history: History, start: float) -> tuple[float, float]:
    """Mean absolute errors in log sales: of the next row, and of totals over eight periods."""
    rows = pd.DataFrame({"series": history.series, "t": history.t, **history.features})
    rows["price"] = np.log(history.price)
    rows["sales"] = np.log(history.sold.clip(0.5))
    tables = [_table(rows, wait) for wait in range(PERIODS)]
    next_rows = _forecast(tables[0], start)
    ahead = _forecast(pd.concat(tables, ignore_index=True), start)
    ahead = ahead[ahead.origin + PERIODS - 1 <= ahead.series.map(rows.groupby("series").t.max())]
    totals = np.exp(ahead[["sales", "said"]]).groupby([ahead.series, ahead.origin]).sum()
    misses = np.log(totals.sales / totals.said)
    # A sum of medians is too low. The peer is given the best correction, with hindsight.
    misses -= misses.median()
    return float((next_rows.sales - next_rows.said).abs().mean()), float(misses.abs().mean())


def _table(rows: pd.DataFrame, wait: int) -> pd.DataFrame:
    """Each row, with what was known of its series `wait` rows before it."""
    by = rows.groupby("series")
    table = rows.assign(origin=by.t.shift(wait), week=rows.t % 52)
    table["wait"] = table.t - table.origin
    table["others"] = rows.groupby("t").price.transform("mean")
    for name in ("sales", "price"):
        known = by[name].shift(wait + 1).groupby(rows.series)
        table[f"usual {name}"] = usual = known.transform(lambda x: x.ewm(span=26).mean())
        table[f"mean {name}"] = known.transform(lambda x: x.expanding().mean()) - usual
        table[f"recent {name}"] = known.transform(lambda x: x.ewm(span=6).mean()) - usual
        for lag in (1, 2, 3, 52 - wait):
            table[f"{name} {lag}"] = by[name].shift(wait + lag) - usual
    table["cut"] = table.price - table["usual price"]
    table["step"] = table.price - by.price.shift()
    return table[table["usual sales"].notna() & (table.wait < PERIODS)]


def _forecast(table: pd.DataFrame, start: float) -> pd.DataFrame:
    """Tuned on the last fifth of the earlier rows, then trained on them all."""

    def dataset(part: pd.DataFrame) -> lightgbm.Dataset:
        return lightgbm.Dataset(part[inputs], part.sales - part["usual sales"])

    inputs = table.columns.drop(["t", "origin", "sales"])
    earlier, later = table[table.t < start], table[table.origin >= start]
    split, tried = earlier.t.quantile(0.8), []
    for settings in _SETTINGS:
        trial = lightgbm.train(
            _COMMON | settings | {"metric": "l1"},
            dataset(earlier[earlier.t < split]),
            600,
            [dataset(earlier[earlier.origin >= split])],
            callbacks=[lightgbm.early_stopping(30, verbose=False)],
        )
        tried.append((trial.best_score["valid_0"]["l1"], trial.best_iteration, settings))
    _, rounds, settings = min(tried, key=lambda one: one[0])
    model = lightgbm.train(_COMMON | settings, dataset(earlier), rounds)
    return later.assign(said=later["usual sales"] + model.predict(later[inputs]))
