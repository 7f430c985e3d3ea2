"""A history's rows as they were read, for a client that draws them but cannot read the file."""

from sellthrough import History
from sellthrough.fields import Result

MAX_POINTS = 200_000


class Points(Result):
    """A series' latest usable rows, as columns in order of time."""

    id: str
    t: list[float]
    price: list[float]
    sold: list[float]


def latest_points(history: History, wanted: int) -> list[Points]:
    each = min(wanted, MAX_POINTS // len(history.ids))
    return [
        Points(
            id=name,
            t=history.t[rows][-each:].tolist(),
            price=history.price[rows][-each:].tolist(),
            sold=history.sold[rows][-each:].tolist(),
        )
        for name, rows in history.each_series()
    ]
