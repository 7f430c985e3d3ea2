"""What the other products of a category cost, which draws sales to them or from them."""

import numpy as np

from sellthrough.fields import Array
from sellthrough.history import History
from sellthrough.history.groups import Labels, group

RIVALS = "the category's other prices"


def rival_prices(history: History) -> Array:
    """For each row: the others' mean log price over their list price, or NaN if there are none."""
    own = np.log(history.price / history.list_price[history.series])
    period = np.rint(history.t - history.t.min()).astype(np.int64)
    market = group(Labels.of(history.category).codes[history.series], period)
    others = np.bincount(market)[market] - 1
    return np.asarray((np.bincount(market, own)[market] - own) / np.where(others, others, np.nan))
