"""Small ranges for the tests of a plan, as columns that a test may spoil."""

from functools import cache

import numpy as np

from sellthrough import History, plan
from tests.core.ranges import RULES, Shop, when_behind


@cache
def _played():
    shop = Shop(4, styles=14, weeks=10, rate=60, fade=0.03)
    return shop.season().play(when_behind).history(), shop.season().play(lambda *_: 0)


def past():
    return _played()[0]


def rows(weeks=4):
    """Fourteen styles, all still at full price."""
    history = _played()[1].history(weeks)
    columns = {name: getattr(history, name).copy() for name in ("t", "price", "sold", "stock")}
    return columns | {"series": np.array(history.ids, object)[history.series]}


def last_row(columns, series):
    return np.flatnonzero(columns["series"] == series)[-1]


def with_rows(columns, series, *added):
    """Each is a time, a price, the sales and the stock."""
    more = dict(zip(("t", "price", "sold", "stock"), np.array(added, float).T, strict=True))
    more["series"] = [series] * len(added)
    return {name: np.append(columns[name], more[name]) for name in columns}


def planned(columns=None, **fields):
    history = History(**(columns or rows()), time_unit="week")
    return plan(history, **{"horizon": 6, "rules": RULES} | fields)


def item(result, series):
    return next(one for one in result.items if one.series == series)


def codes(found):
    return [notice.code for notice in found.warnings]
