"""The programme's loops: backward for the values, and forward along sample paths.

In period k at the price p_r, with one standard normal z and the filter's V and b,

    X' = X + rate_r·traffic_k·g·exp(√V·z − V/2),    g' = g·exp(b·z − b²/2).

Let F(X) be the units sold. It is simplest to credit them all at the latest price, and to add what
they had fetched over the new price each time that it changes:

    V_K(X, g, r) = (p_r + C)·F(X) − the penalty
    V_k(X, g, r) = max over allowed r' of (p_r − p_r')·F(X) − the change's cost + W_k(X, g, r')
    W_k(X, g, r) = E V_{k+1}(X', g', r)

The tables are over log(X/g + offset) and log g, in which a step moves each by itself. A *slot* is
a price with one of the rules' memories. Inner loops pass arrays singly and take no slices, since
counting the references to a tuple's arrays would take longer than the sums.
"""

import math
from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices, Mask
from sellthrough.kernel import kernel


class Periods(NamedTuple):
    """Each has an entry for each review."""

    traffic: Array
    sd: Array
    """√V."""
    gain: Array
    """b."""


class Menu(NamedTuple):
    """The prices, and the moves between them. Those have a row for each slot."""

    price: Array
    rate: Array
    allowed: Mask
    """For a review that is not frozen, and for one that is."""
    changes: Mask
    slot: Indices
    """The one that a move leads to."""
    frozen: Indices
    """For each review, 1 if it is frozen."""


class Payoff(NamedTuple):
    """Over the nodes of an `Uptake`."""

    low: float
    step: float
    sold: Array
    any_left: Array
    """The chance of that."""
    penalty: Array
    change_cost: float
    disposal_cost: float


class Axes(NamedTuple):
    """Evenly spaced nodes. Those of X differ from review to review."""

    offset: float
    x_low: Array
    x_step: Array
    xs: int
    g_low: float
    g_step: float
    gs: int


@kernel
def backward(
    periods: Periods, menu: Menu, payoff: Payoff, axes: Axes, z: Array, chance: Array
) -> tuple[Array, Array]:
    """W for each review but the first, and V for the second. Each is by slot, X and g."""
    reviews, slots = len(periods.sd), len(menu.slot)
    charging = np.zeros((reviews, slots, axes.xs, axes.gs))
    choosing = np.zeros((slots, axes.xs, axes.gs))
    for k in range(reviews - 1, 0, -1):
        past = np.exp(axes.x_low[k] + axes.x_step[k] * np.arange(axes.xs)) - axes.offset
        past = np.maximum(past, 1e-300)
        for i in range(len(z)):
            traffic = periods.traffic[k] * _factor(periods.sd[k], z[i])
            if k == reviews - 1:
                _add_closing(charging[k], chance[i], past, traffic, menu, payoff, axes)
            else:
                growth = _factor(periods.gain[k], z[i])
                later = _at_grown_levels(choosing, math.log(growth) / axes.g_step, chance[i])
                _add_later(charging[k], later, past / growth, traffic / growth, menu, axes, k + 1)
        _choose(choosing, charging[k], past, menu, payoff, axes, menu.allowed[menu.frozen[k]])
    return charging, choosing


@kernel
def opening_values(
    second: Array,
    slots: Indices,
    periods: Periods,
    menu: Menu,
    payoff: Payoff,
    axes: Axes,
    z: Array,
    chance: Array,
) -> Array:
    """W at the first review, where X is 0 and g is 1, for the slot of each price."""
    values = np.zeros(len(slots))
    for i in range(len(z)):
        traffic = periods.traffic[0] * _factor(periods.sd[0], z[i])
        g = _factor(periods.gain[0], z[i])
        along = _stencil((math.log(g) - axes.g_low) / axes.g_step, axes.gs)
        for r in range(len(slots)):
            x = menu.rate[r] * traffic + 1e-300
            if len(periods.sd) == 1:
                at = _stencil((math.log(x) - payoff.low) / payoff.step, len(payoff.sold))
                margin = menu.price[r] + payoff.disposal_cost
                value = margin * _read(payoff.sold, at) - _read(payoff.penalty, at)
            else:
                position = (math.log(x / g + axes.offset) - axes.x_low[1]) / axes.x_step[1]
                value = _read_table(second, slots[r], _stencil(position, axes.xs), along)
            values[r] += chance[i] * value
    return values


@kernel
def forward(
    charging: Array, first: int, periods: Periods, menu: Menu, payoff: Payoff, axes: Axes, z: Array
) -> tuple[Array, Array, Array]:
    """Follows the best moves from the slot `first`, along each row of `z`.

    Most results are weights on the payoff's nodes. Times F, the first four give the mean of: the
    first period's sales, all sales, and the takings; and times `any_left`, that of the changes. The
    next give the sales if each price stood throughout. Last is each review's price on each path.
    """
    memories, (paths, reviews) = len(menu.slot) // len(menu.price), z.shape
    slots, x, log_g = np.full(paths, first), np.full(paths, 1e-300), np.zeros(paths)
    traffic, shown = np.zeros(paths), np.empty((reviews, paths))
    weights = np.zeros((4, len(payoff.sold)))
    first_period, closing, takings, changes = weights
    for k in range(reviews):
        before = slots // memories
        if k:
            _move(slots, x, log_g, charging[k], k, menu, payoff, axes)
        sd, gain = periods.sd[k], periods.gain[k]
        for path in range(paths):
            r = slots[path] // memories
            shown[k, path] = shown[k - 1, path] if k else menu.price[r]
            if r != before[path]:
                at = _stencil((math.log(x[path]) - payoff.low) / payoff.step, len(closing))
                _add(takings, at, menu.price[before[path]] - menu.price[r])
                _add(changes, at, 1.0)
                # A path that has sold out keeps its last price.
                if _read(payoff.any_left, at) > 0.5:
                    shown[k, path] = menu.price[r]
            now = periods.traffic[k] * math.exp(log_g[path] + sd * z[path, k] - sd * sd / 2)
            traffic[path] += now
            x[path] += menu.rate[r] * now
            log_g[path] += gain * z[path, k] - gain * gain / 2
            if k == 0 or k == reviews - 1:
                at = _stencil((math.log(x[path]) - payoff.low) / payoff.step, len(closing))
                _add(first_period, at, 1.0 * (k == 0))
                _add(closing, at, 1.0 * (k == reviews - 1))
                _add(takings, at, menu.price[r] * (k == reviews - 1))
    steady = np.zeros((len(menu.price), len(closing)))
    log_traffic = np.log(traffic + 1e-300) - payoff.low
    for r in range(len(steady)):
        row, log_rate = steady[r], math.log(menu.rate[r])
        for path in range(paths):
            _add(row, _stencil((log_traffic[path] + log_rate) / payoff.step, len(row)), 1 / paths)
    return weights / paths, steady, shown


@kernel
def _add_closing(
    table: Array, chance: float, past: Array, traffic: float, menu: Menu, payoff: Payoff, axes: Axes
) -> None:
    """Straight from the payoff, whose nodes are finer than the tables'."""
    memories = len(table) // len(menu.price)
    for r in range(len(menu.price)):
        closing = chance * ((menu.price[r] + payoff.disposal_cost) * payoff.sold - payoff.penalty)
        for x in range(axes.xs):
            start = (
                math.log(past[x] + menu.rate[r] * traffic) + axes.g_low - payoff.low
            ) / payoff.step
            stride = axes.g_step / payoff.step
            for g in range(axes.gs):
                value = _read(closing, _stencil(start + g * stride, len(closing)))
                for slot in range(r * memories, (r + 1) * memories):
                    table[slot, x, g] += value


@kernel
def _at_grown_levels(table: Array, shift: float, weight: float) -> Array:
    """The table read `shift` nodes further along g, and weighed."""
    rows = table.reshape(-1, table.shape[2])
    shifted = np.empty_like(rows)
    for g in range(rows.shape[1]):
        first, (a, b, c, d) = _stencil(g + shift, rows.shape[1])
        a, b, c, d = weight * a, weight * b, weight * c, weight * d
        for i in range(len(rows)):
            near = b * rows[i, first + 1] + c * rows[i, first + 2]
            shifted[i, g] = a * rows[i, first] + near + d * rows[i, first + 3]
    return shifted.reshape(table.shape)


@kernel
def _add_later(
    table: Array, later: Array, past: Array, traffic: float, menu: Menu, axes: Axes, k: int
) -> None:
    memories = len(table) // len(menu.price)
    for r in range(len(menu.price)):
        for x in range(axes.xs):
            reached = math.log(past[x] + menu.rate[r] * traffic + axes.offset)
            i, (a, b, c, d) = _stencil((reached - axes.x_low[k]) / axes.x_step[k], axes.xs)
            for slot in range(r * memories, (r + 1) * memories):
                for g in range(table.shape[2]):
                    near = b * later[slot, i + 1, g] + c * later[slot, i + 2, g]
                    table[slot, x, g] += a * later[slot, i, g] + near + d * later[slot, i + 3, g]


@kernel
def _choose(
    best: Array, charging: Array, past: Array, menu: Menu, payoff: Payoff, axes: Axes, allowed: Mask
) -> None:
    """Fills in V from W."""
    slots, nodes = len(best), axes.xs * axes.gs
    sold, cost = np.empty(nodes), np.empty(nodes)
    for x in range(axes.xs):
        log_x = math.log(past[x]) + axes.g_low - payoff.low
        for g in range(axes.gs):
            stencil = _stencil((log_x + g * axes.g_step) / payoff.step, len(payoff.sold))
            sold[x * axes.gs + g] = _read(payoff.sold, stencil)
            cost[x * axes.gs + g] = payoff.change_cost * _read(payoff.any_left, stencil)
    best[:] = -np.inf
    for slot in range(slots):
        into, price = best[slot].reshape(nodes), menu.price[slot * len(menu.price) // slots]
        for r in range(len(menu.price)):
            if allowed[slot, r]:
                then = charging[menu.slot[slot, r]].reshape(nodes)
                cut, pays = price - menu.price[r], menu.changes[slot, r] * 1.0
                for i in range(nodes):
                    into[i] = max(into[i], then[i] + cut * sold[i] - pays * cost[i])


@kernel
def _move(
    slots: Indices,
    x: Array,
    log_g: Array,
    charging: Array,
    k: int,
    menu: Menu,
    payoff: Payoff,
    axes: Axes,
) -> None:
    """Moves each path to its best slot."""
    allowed = menu.allowed[menu.frozen[k]]
    for path in range(len(slots)):
        reached = math.log(x[path] * math.exp(-log_g[path]) + axes.offset)
        across = _stencil((reached - axes.x_low[k]) / axes.x_step[k], axes.xs)
        along = _stencil((log_g[path] - axes.g_low) / axes.g_step, axes.gs)
        at = _stencil((math.log(x[path]) - payoff.low) / payoff.step, len(payoff.sold))
        sold, cost = _read(payoff.sold, at), payoff.change_cost * _read(payoff.any_left, at)
        slot, most = slots[path], -np.inf
        for r in range(len(menu.price)):
            if allowed[slot, r]:
                takings = menu.price[r] * sold
                value = _read_table(charging, menu.slot[slot, r], across, along) - takings
                # Where the tables cannot tell two prices apart, the price stays.
                value -= menu.changes[slot, r] * (cost + 1e-5 * abs(takings))
                if value > most:
                    slots[path], most = menu.slot[slot, r], value


_Stencil = tuple[int, tuple[float, float, float, float]]


@kernel
def _read_table(table: Array, slot: int, across: _Stencil, along: _Stencil) -> float:
    (x, weights), (g, (a, b, c, d)) = across, along
    found = 0.0
    for i in range(4):
        near = b * table[slot, x + i, g + 1] + c * table[slot, x + i, g + 2]
        found += weights[i] * (a * table[slot, x + i, g] + near + d * table[slot, x + i, g + 3])
    return found


@kernel
def _read(values: Array, stencil: _Stencil) -> float:
    i, (a, b, c, d) = stencil
    found: float = a * values[i] + b * values[i + 1] + c * values[i + 2] + d * values[i + 3]
    return found


@kernel
def _add(weights: Array, stencil: _Stencil, amount: float) -> None:
    """So that a table times the weights gains `amount` times what `_read` finds in it."""
    for j in range(4):
        weights[stencil[0] + j] += amount * stencil[1][j]


@kernel
def _stencil(position: float, nodes: int) -> _Stencil:
    """The first of the four nodes nearest a position, and their weights in a cubic through them."""
    position = min(max(position, 0.0), nodes - 1.0)
    first = min(max(int(position) - 1, 0), nodes - 4)
    a = position - first
    b, c, d = a - 1, a - 2, a - 3
    return first, (b * c * d * (-1 / 6), a * c * d * 0.5, a * b * d * -0.5, a * b * c * (1 / 6))


@kernel
def _factor(sd: float, z: float) -> float:
    return math.exp(sd * z - sd * sd / 2)
