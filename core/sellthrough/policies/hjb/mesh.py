"""The moving mesh on which a layer is solved, and interpolation on it.

Time τ runs back from the last open moment, in horizons. It is cut into segments of constant
seasonality, and within each the rows are evenly spaced in (τ − start + offset)^¼, which crowds
them where the solution changes fastest.

Space is x = log(pace). Around each kink the solution varies over a width δ, the standard
deviation of the log demand to come. Nodes are evenly spaced in

    z(x) = Σ y/√(1 + y²) + EVEN·(x − lo)/(hi − lo),    y = (x − kink)/(WIDTH·δ),

so they follow the layers as these narrow towards the horizon.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel

WIDTH = 3.5
EVEN = 1.5
# Standard deviations of log G after which a kink is no longer felt.
REACH = 5.0

# The columns of `Mesh.segments`. DEMAND is Λ at the segment's start, and SQUARES is ∫Λ² dτ.
START, LENGTH, MULTIPLIER, DEMAND, SQUARES, OFFSET = range(6)


class Mesh(NamedTuple):
    volatility: float
    """σ√T."""
    kinks: Array
    """In rising order. The mesh reaches from below the first to above the last."""
    segments: Array
    first_row: Indices
    """Of each segment, which shares it with the one before; then the last row."""
    cells: int


class Block(NamedTuple):
    """One segment of a mesh, laid out. The first four hold one number a row."""

    tau: Array
    step: Array
    """dτ per row."""
    turnover: Array
    """m/Λ."""
    width: Array
    """δ."""
    x: Array


class _Frame(NamedTuple):
    """The map z at one time."""

    scale: float
    lo: float
    hi: float
    z_lo: float
    z_hi: float


def time_segments(multipliers: Array, volatility: float) -> tuple[Array, Array]:
    """The segments for a season that ends open, and each one's claim to rows."""
    backward = multipliers[::-1]
    starts = np.flatnonzero(np.diff(backward, prepend=-1))
    lengths = np.diff(starts, append=len(backward)) / len(backward)
    # Before this the closed form is within about 1e-6.
    tau = min((3e-6 / volatility) ** 2, 1e-4 * lengths[0])
    lengths[0] -= tau
    demand, squares = backward[0] * tau, backward[0] ** 2 * tau**3 / 3
    segments = np.empty((len(starts), 6))
    for i, (length, m) in enumerate(zip(lengths, backward[starts], strict=True)):
        # The time in which Λ or δ would change by their own size.
        offset = min(demand / m if m else math.inf, 3 * squares / demand**2)
        segments[i] = tau, length, m, demand, squares, offset
        tau += length
        squares += length * (demand**2 + demand * m * length + (m * length) ** 2 / 3)
        demand += m * length
    claims = 1 - (1 + segments[:, LENGTH] / segments[:, OFFSET]) ** -0.25
    return segments, claims


@kernel
def reach(deviation: float) -> float:
    """How far in x a kink is felt when log G has this standard deviation to come."""
    return deviation * (REACH + deviation / 2)


@kernel
def _demand_and_width(segment: Array, elapsed: float, volatility: float) -> tuple[float, float]:
    before, added = segment[DEMAND], segment[MULTIPLIER] * elapsed
    squares = segment[SQUARES] + elapsed * (before**2 + before * added + added**2 / 3)
    return before + added, volatility * math.sqrt(squares) / (before + added)


@kernel
def _bumps(x: float, kinks: Array, scale: float) -> float:
    z = 0.0
    for kink in kinks:
        y = (x - kink) * scale
        z += y / math.sqrt(1 + y * y)
    return z


@kernel
def _frame(kinks: Array, width: float, deviation: float) -> _Frame:
    margin = reach(deviation)
    lo, hi, scale = kinks[0] - margin, kinks[-1] + margin, 1 / (WIDTH * width)
    return _Frame(scale, lo, hi, _bumps(lo, kinks, scale), _bumps(hi, kinks, scale) + EVEN)


@kernel
def _position(x: float, kinks: Array, frame: _Frame) -> float:
    """z(x), scaled to run from 0 to 1."""
    z = _bumps(x, kinks, frame.scale) + EVEN * (x - frame.lo) / (frame.hi - frame.lo)
    return (z - frame.z_lo) / (frame.z_hi - frame.z_lo)


@kernel
def _place(x: Array, kinks: Array, frame: _Frame) -> None:
    """Invert z for a row of nodes: Newton's method, with bisection where it would overshoot."""
    cells, density = len(x) - 1, EVEN / (frame.hi - frame.lo)
    x[0], x[cells] = frame.lo, frame.hi
    for j in range(1, cells):
        target = frame.z_lo + (frame.z_hi - frame.z_lo) * j / cells
        below, above = x[j - 1], frame.hi
        guess = 3 * (x[j - 1] - x[j - 2]) + x[j - 3] if j > 2 else below
        for _ in range(100):
            if not below <= guess <= above:
                guess = (below + above) / 2
            miss, slope = density * (guess - frame.lo) - target, density
            for kink in kinks:
                y = (guess - kink) * frame.scale
                shrink = 1 / math.sqrt(1 + y * y)
                miss += y * shrink
                slope += frame.scale * shrink**3
            below, above = (guess, above) if miss < 0 else (below, guess)
            guess -= miss / slope
            if abs(miss) < 1e-6:
                break
        x[j] = guess


@kernel
def lay_out(mesh: Mesh, index: int) -> Block:
    segment = mesh.segments[index]
    steps = mesh.first_row[index + 1] - mesh.first_row[index]
    offset = segment[OFFSET]
    roots = np.linspace(offset**0.25, (offset + segment[LENGTH]) ** 0.25, steps + 1)
    elapsed = roots**4 - offset
    elapsed[0], elapsed[-1] = 0, segment[LENGTH]
    tau = segment[START] + elapsed
    turnover, width = np.empty(steps + 1), np.empty(steps + 1)
    x = np.empty((steps + 1, mesh.cells + 1))
    for row in range(steps + 1):
        demand, width[row] = _demand_and_width(segment, elapsed[row], mesh.volatility)
        turnover[row] = segment[MULTIPLIER] / demand
        deviation = mesh.volatility * math.sqrt(tau[row])
        _place(x[row], mesh.kinks, _frame(mesh.kinks, width[row], deviation))
    return Block(tau, 4 * roots**3 * (roots[1] - roots[0]), turnover, width, x)


@kernel
def _stencil(position: float, cells: int) -> tuple[int, tuple[float, float, float, float]]:
    """The first node, and Lagrange's weights: cubic, or as high as a short range allows."""
    if cells == 1:
        return 0, (1 - position, position, 0.0, 0.0)
    if cells == 2:
        u = position
        return 0, ((u - 1) * (u - 2) / 2, u * (2 - u), u * (u - 1) / 2, 0.0)
    first = min(max(int(position) - 1, 0), cells - 3)
    u = position - first
    a, b = u * (u - 1), (u - 2) * (u - 3)
    return first, ((1 - u) * b * (1 / 6), u * b / 2, a * (3 - u) / 2, a * (u - 2) * (1 / 6))


@kernel
def interpolate(
    mesh: Mesh, table: NDArray[np.float32], tau: Array, x: Array, scale: float, shift: float
) -> Array:
    """shift + scale·table at each x, or NaN outside the mesh. Each τ serves an equal run of x."""
    out = np.full(len(x), np.nan)
    starts, kinks, cells = mesh.segments[:, START], mesh.kinks, mesh.cells
    run = len(x) // max(len(tau), 1)
    row_at_tau = np.empty(cells + 1)
    for i in range(len(tau)):
        index = int(np.searchsorted(starts, tau[i], side="right")) - 1
        if index < 0:
            continue
        segment = mesh.segments[index]
        elapsed, offset = tau[i] - segment[START], segment[OFFSET]
        _, width = _demand_and_width(segment, elapsed, mesh.volatility)
        frame = _frame(kinks, width, mesh.volatility * math.sqrt(tau[i]))
        steps = mesh.first_row[index + 1] - mesh.first_row[index]
        share = _root_growth(elapsed / offset) / _root_growth(segment[LENGTH] / offset)
        row, weights = _stencil(steps * share, steps)
        row += mesh.first_row[index]
        # Many points at one time share one row, blended once.
        shared = 4 * run > cells
        if shared:
            for j in range(cells + 1):
                row_at_tau[j] = _blend(table, row, weights, j)
        for k in range(i * run, (i + 1) * run):
            if frame.lo < x[k] < frame.hi:
                j, (a, b, c, d) = _stencil(cells * _position(x[k], kinks, frame), cells)
                if not shared:
                    for column in range(j, j + 4):
                        row_at_tau[column] = _blend(table, row, weights, column)
                near = row_at_tau
                value = a * near[j] + b * near[j + 1] + c * near[j + 2] + d * near[j + 3]
                out[k] = shift + scale * value
    return out


@kernel
def _root_growth(ratio: float) -> float:
    return math.sqrt(math.sqrt(1 + ratio)) - 1


@kernel
def _blend(
    table: NDArray[np.float32], row: int, weights: tuple[float, float, float, float], column: int
) -> float:
    total = 0.0
    for k in range(4):
        total += weights[k] * table[min(row + k, len(table) - 1), column]
    return total
