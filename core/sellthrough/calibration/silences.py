"""Runs of rows with no sales that begin too suddenly for a price or the level to explain."""

import numpy as np

from sellthrough.fields import Mask
from sellthrough.history import History
from sellthrough.history.groups import ends

_RECENT = 7
_SHORTEST = 3
# The units that recent sales would lead one to expect in the run, and in each of its rows.
_MISSED, _RATE = 20, 2


def sudden_silences(history: History) -> tuple[Mask, Mask]:
    """The rows of those that sales follow again, and the rows of those that end their series."""
    is_zero, is_last = history.sold == 0, ends(history.series)
    closes = np.flatnonzero(is_last | ends(is_zero.astype(np.int64)))
    opens = np.append(0, closes[:-1] + 1)
    lengths = closes - opens + 1
    since = np.maximum(opens - _RECENT, history.starts[history.series[opens]])
    so_far = np.append(0, history.sold.cumsum())
    on_sale = np.append(0, history.on_sale.cumsum())
    rate = (so_far[opens] - so_far[since]) / np.maximum(on_sale[opens] - on_sale[since], 1e-9)
    rate *= (on_sale[closes + 1] - on_sale[opens]) / lengths
    is_sudden = is_zero[opens] & (rate >= _RATE) & (rate * lengths > _MISSED)
    paused = is_sudden & ~is_last[closes] & (lengths >= _SHORTEST)
    # Two days may be a weekend, but two weeks are long enough to be a stop.
    shortest = _SHORTEST if history.time_unit in ("hour", "day") else 2
    stopped = is_sudden & is_last[closes] & (lengths >= shortest)
    return paused.repeat(lengths), stopped.repeat(lengths)
