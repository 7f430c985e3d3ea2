"""Tables of what is still to come, over the demand level, stock and the rules' own state.

A table's axes are (level, stock, rung, memory, figure). If nothing in the problem has a size of
its own, the figures scale with g, and one level holds them all against stock/g. Otherwise there
are many levels, joined by cubics. Their nodes still scale with the level above a pivot, which is
the stock that such a size concerns, so that the cubics run along the kinks and not across them.

Along stock the curve is a line plus the lesser of the two neighbouring curvatures: third order
where it is smooth, and never overshooting at a kink.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel
from sellthrough.policies.reviews.figures import IS_AMOUNT, PROFITS, REACHED

# Levels are closest around 1, where log g is 0.11 apart, and reach from 1/32 to 32.
_SIDE, _WIDTH, _DENSITY = 15, 0.7, 6.5
LEVELS = np.exp(_WIDTH * np.sinh(np.arange(-_SIDE, _SIDE + 1) / _DENSITY))


@kernel
def _level_weights(g: float, weights: Array) -> int:
    """Fill in Lagrange's four weights, and return the first of their levels."""
    position = _DENSITY * math.asinh(math.log(g) / _WIDTH) + _SIDE
    first = min(max(int(position) - 1, 0), 2 * _SIDE - 3)
    for i in range(4):
        above = below = 1.0
        for other in range(4):
            if other != i:
                above *= g - LEVELS[first + other]
                below *= LEVELS[first + i] - LEVELS[first + other]
        weights[i] = above / below
    return first


@kernel
def stretched(stock: Array, pivot: float, factor: float) -> Array:
    """The stock that nodes stand for at the level `factor`."""
    return np.minimum(stock, pivot) + np.maximum(stock - pivot, 0) * factor


@kernel
def _lesser(a: float, b: float) -> float:
    return max(min(a, b), 0.0) + min(max(a, b), 0.0)


@kernel
def look_up(
    table: NDArray[np.float32],
    nodes: Array,
    pivot: float,
    s: Array,
    g: Array,
    memory: Indices,
    figures: int,
) -> Array:
    """The first `figures` figures for each state and rung. `memory` has a column for each rung."""
    out = np.zeros((len(s), table.shape[2], figures))
    scaled, last = len(table) == 1, len(nodes) - 1
    weights, first = np.array([1.0, 0.0, 0.0, 0.0]), 0
    for i in range(len(s)):
        if not scaled:
            first = _level_weights(g[i], weights)
        x = min(min(s[i], pivot) + max(s[i] - pivot, 0) / g[i], nodes[last])
        b = min(np.searchsorted(nodes, x, side="right"), last) - 1
        a, c, d = max(b - 1, 0), b + 1, min(b + 2, last)
        along, arch = x - nodes[b], (x - nodes[b]) * (x - nodes[c])
        per_cell = 1 / (nodes[c] - nodes[b])
        per_left = per_right = left_span = right_span = 0.0
        if a < b and c < d:
            per_left, per_right = 1 / (nodes[b] - nodes[a]), 1 / (nodes[d] - nodes[c])
            left_span, right_span = 1 / (nodes[c] - nodes[a]), 1 / (nodes[d] - nodes[b])
        for level in range(first, first + (1 if scaled else 4)):
            for rung in range(table.shape[2]):
                m = memory[i, rung]
                for f in range(figures):
                    at_b = np.float64(table[level, b, rung, m, f])
                    at_c = np.float64(table[level, c, rung, m, f])
                    slope = (at_c - at_b) * per_cell
                    left = (slope - (at_b - table[level, a, rung, m, f]) * per_left) * left_span
                    right = ((table[level, d, rung, m, f] - at_c) * per_right - slope) * right_span
                    weight = g[i] if scaled and IS_AMOUNT[f] else weights[level - first]
                    out[i, rung, f] += weight * (at_b + along * slope + arch * _lesser(left, right))
    return out


@kernel
def expect(
    later: Array,
    later_nodes: Array,
    nodes: Array,
    pivot: float,
    outcomes: tuple[Array, ...],
    rewards: Array,
    risk: tuple[float, float],
) -> Array:
    """The table before a period, from the one after it.

    `outcomes` has a row for each level and rung, and `rewards` what a unit sold at each rung adds
    to each figure. `risk` is the aversion or 0, and for power utility the table's wealth or else 0.
    """
    (demand, chance, growth), (aversion, wealth) = outcomes, risk
    levels, _, rungs, memories, figures = later.shape
    width, top = memories * figures, len(later_nodes) - 1
    out = np.empty((levels, len(nodes), rungs, memories, figures))
    pieces, blend = np.empty((levels, top, 3, width)), np.empty((1, top, 3, width))
    total, sold = np.empty(len(nodes) * width), np.empty(len(nodes))
    # Made once, since a view of an array costs as much as a dozen nodes.
    flat_pieces, flat_blend = pieces.reshape(levels, -1), blend.reshape(-1)
    weights, factor, places = np.empty(4), np.empty(width), np.empty(len(nodes))
    each = np.zeros((demand.shape[1] if aversion else 0, len(total)))
    gains, is_amount = np.empty(demand.shape[1]), IS_AMOUNT[np.arange(width) % figures]
    for rung in range(rungs):
        _fit(later, rung, later_nodes, pieces)
        for level in range(levels):
            row = level * rungs + rung
            total[:], sold[:] = 0, 0
            g = LEVELS[level] if levels > 1 else 1.0
            stock, own = stretched(nodes, pivot, g), flat_pieces[level]
            for q in range(demand.shape[1]):
                if chance[row, q] < 1e-14:
                    continue
                # With more wealth, the same market is read as a smaller one.
                richer = (
                    max(1 + rewards[rung, 0] * demand[row, q] / wealth, 1e-6) if wealth else 1.0
                )
                later_g = g * growth[row, q] / richer
                read_at, source = 1.0, own
                if levels > 1:
                    read_at = min(max(later_g, LEVELS[0]), LEVELS[-1])
                    later_g = read_at if pivot else later_g
                    if read_at != g:
                        _mix(flat_pieces, _level_weights(read_at, weights), weights, flat_blend)
                        source = flat_blend
                grown = richer * later_g / read_at
                for c in range(width):
                    factor[c] = grown if is_amount[c] else 1.0
                shrink, weight, wanted = 1 / (richer * later_g), chance[row, q], demand[row, q]
                for j in range(len(nodes)):
                    sold[j] += weight * min(stock[j], wanted)
                    left = max(stock[j] - wanted, 0.0)
                    places[j] = min(left, pivot) + max(left - pivot, 0.0) * shrink
                # With no stock left, and no target to have reached, every figure is 0.
                first = 0 if figures > REACHED else np.searchsorted(stock, wanted)
                if aversion:
                    each[q] = 0
                    _add(source, later_nodes, places, first, factor, each[q])
                for c in range(width):
                    factor[c] *= weight
                _add(source, later_nodes, places, first, factor, total)
            for j in range(len(nodes)):
                for m in range(memories):
                    for f in range(figures):
                        reward, c = rewards[rung, f], j * width + m * figures + f
                        found = total[c] + sold[j] * reward
                        if aversion and f in PROFITS:
                            for q in range(demand.shape[1]):
                                gains[q] = each[q, c] + reward * min(stock[j], demand[row, q])
                            found = _certain(gains, chance[row], found, aversion, wealth)
                        out[level, j, rung, m, f] = found
    return out


@kernel
def _certain(gains: Array, chance: Array, mean: float, aversion: float, wealth: float) -> float:
    """As `Utility.certain`, for one entry. It overwrites `gains`."""
    total, worst, lighter = max(wealth + mean, 1e-100), -np.inf, 0.0
    if wealth:
        aversion = aversion - 1 if aversion != 1 else 1e-9
    for q in range(len(gains)):
        if chance[q] >= 1e-14:
            over = gains[q] - mean
            gains[q] = -aversion * (math.log1p(max(over / total, 1e-6 - 1)) if wealth else over)
            worst = max(worst, gains[q])
    for q in range(len(gains)):
        if chance[q] >= 1e-14:
            lighter += chance[q] * math.expm1(gains[q] - worst)
    premium = -(worst + math.log1p(max(lighter, 1e-15 - 1))) / aversion
    return mean + (total * math.expm1(premium) if wealth else premium)


@kernel
def _fit(table: Array, rung: int, nodes: Array, pieces: Array) -> None:
    """Each cell's value, slope and curvature, for one rung."""
    levels, cells, _, width = pieces.shape
    flat = table.reshape(levels, cells + 1, table.shape[2], width)
    for level in range(levels):
        for j in range(cells):
            per_cell = 1 / (nodes[j + 1] - nodes[j])
            for c in range(width):
                value = flat[level, j, rung, c]
                pieces[level, j, 0, c], pieces[level, j, 2, c] = value, 0.0
                pieces[level, j, 1, c] = (flat[level, j + 1, rung, c] - value) * per_cell
        for j in range(1, cells - 1):
            left_span, right_span = 1 / (nodes[j + 1] - nodes[j - 1]), 1 / (nodes[j + 2] - nodes[j])
            for c in range(width):
                slope = pieces[level, j, 1, c]
                left = (slope - pieces[level, j - 1, 1, c]) * left_span
                right = (pieces[level, j + 1, 1, c] - slope) * right_span
                pieces[level, j, 2, c] = _lesser(left, right)


@kernel
def _mix(flat: Array, first: int, weights: Array, out: Array) -> None:
    a, b, c, d = flat[first], flat[first + 1], flat[first + 2], flat[first + 3]
    wa, wb, wc, wd = weights[0], weights[1], weights[2], weights[3]
    for k in range(len(out)):
        out[k] = wa * a[k] + wb * b[k] + wc * c[k] + wd * d[k]


@kernel
def _add(flat: Array, nodes: Array, places: Array, first: int, factor: Array, out: Array) -> None:
    """Add the figures at rising places to `out`. The last cell's line goes on beyond it."""
    cell, last, width = np.uint64(0), np.uint64(len(nodes) - 2), np.uint64(len(factor))
    # Unsigned indices spare the check for negative ones.
    one, two = np.uint64(1), np.uint64(2)
    for j in range(np.uint64(first), np.uint64(len(places))):
        while cell < last and nodes[cell + one] < places[j]:
            cell += one
        along, beyond = places[j] - nodes[cell], places[j] - nodes[cell + one]
        at, to = np.uint64(3) * width * cell, width * j
        if width == 3:  # the commonest case, which is twice as quick with no loop to set up
            for c in (np.uint64(0), one, two):
                slope = flat[at + np.uint64(3) + c] + beyond * flat[at + np.uint64(6) + c]
                out[to + c] += factor[c] * (flat[at + c] + along * slope)
            continue
        for k in range(width):
            slope = flat[at + width + k] + beyond * flat[at + two * width + k]
            out[to + k] += factor[k] * (flat[at + k] + along * slope)
