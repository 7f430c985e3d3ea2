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
from itertools import groupby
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


class Nodes(NamedTuple):
    """A mesh, laid out."""

    tau: Array
    """Of each row."""
    x: Array
    step: Array
    """dτ per row. A row between two segments has an entry for each, here and in `turnover`."""
    turnover: Array
    """m/Λ."""


class _Frame(NamedTuple):
    """The map z at one time."""

    scale: float
    lo: float
    hi: float
    z_lo: float
    z_hi: float


def time_segments(multipliers: Array, volatility: float) -> tuple[Array, Array]:
    """The segments for a season that ends open, and each one's claim to rows."""
    runs = [(m, len(list(run))) for m, run in groupby(reversed(multipliers.tolist()))]
    lengths = [length / len(multipliers) for _, length in runs]
    # Before this the closed form is within about 1e-6.
    tau = min((3e-6 / volatility) ** 2, 1e-4 * lengths[0])
    lengths[0] -= tau
    demand, squares = runs[0][0] * tau, runs[0][0] ** 2 * tau**3 / 3
    segments = np.empty((len(runs), 6))
    for i, (length, (m, _)) in enumerate(zip(lengths, runs, strict=True)):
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
    for k in range(len(kinks)):
        y = (x - kinks[k]) * scale
        z += y / math.sqrt(1 + y * y)
    return z


@kernel
def _frame(kinks: Array, width: float, deviation: float) -> _Frame:
    margin = reach(deviation)
    lo, hi, scale = kinks[0] - margin, kinks[-1] + margin, 1 / (WIDTH * width)
    return _Frame(scale, lo, hi, _bumps(lo, kinks, scale), _bumps(hi, kinks, scale) + EVEN)


@kernel
def _locate(x: Array, kinks: Array, frame: _Frame, cells: int, out: Array) -> None:
    """z(x), scaled to count cells. The loops are in this order so that they vectorise."""
    per_z = cells / (frame.z_hi - frame.z_lo)
    density = EVEN / (frame.hi - frame.lo)
    for i in range(len(x)):
        out[i] = per_z * (density * (x[i] - frame.lo) - frame.z_lo)
    for kink in kinks:
        for i in range(len(x)):
            y = (x[i] - kink) * frame.scale
            out[i] += per_z * y / math.sqrt(1 + y * y)


@kernel
def _place(x: Array, row: int, kinks: Array, frame: _Frame) -> None:
    """Invert z for a row of nodes: Newton's method, with bisection where it would overshoot."""
    cells, density = x.shape[1] - 1, EVEN / (frame.hi - frame.lo)
    rise = (frame.z_hi - frame.z_lo) / cells
    stretch = (frame.hi - frame.lo) / (x[row - 1, cells] - x[row - 1, 0])
    x[row, 0], x[row, cells] = frame.lo, frame.hi
    for j in range(1, cells):
        below, above = frame.lo, frame.hi
        if row and len(kinks) == 1:  # then each row is nearly the last one, stretched
            guess = frame.lo + stretch * (x[row - 1, j] - x[row - 1, 0])
        else:
            below = x[row, j - 1]
            guess = 3 * (below - x[row, j - 2]) + x[row, j - 3] if j > 2 else below
        for _ in range(100):
            if not below <= guess <= above:
                guess = (below + above) / 2
            miss, slope = density * (guess - frame.lo) - frame.z_lo - rise * j, density
            for k in range(len(kinks)):
                y = (guess - kinks[k]) * frame.scale
                shrink = 1 / math.sqrt(1 + y * y)
                miss += y * shrink
                slope += frame.scale * shrink * shrink * shrink
            below, above = (guess, above) if miss < 0 else (below, guess)
            guess -= miss / slope
            if abs(miss) < 1e-4:  # which this step has squared
                break
        x[row, j] = guess


@kernel
def lay_out(mesh: Mesh) -> Nodes:
    rows = mesh.first_row[-1] + 1
    tau, x = np.empty(rows), np.zeros((rows, mesh.cells + 1))
    entries = rows + len(mesh.segments) - 1
    step, turnover = np.empty(entries), np.empty(entries)
    for index, segment in enumerate(mesh.segments):
        first, last, offset = mesh.first_row[index], mesh.first_row[index + 1], segment[OFFSET]
        root_step = offset**0.25 * _root_growth(segment[LENGTH] / offset) / (last - first)
        for row in range(first, last + 1):
            root = offset**0.25 + root_step * (row - first)
            elapsed = min(max(root**4 - offset, 0), segment[LENGTH])
            demand, width = _demand_and_width(segment, elapsed, mesh.volatility)
            step[row + index] = 4 * root**3 * root_step
            turnover[row + index] = segment[MULTIPLIER] / demand
            if row > first or index == 0:
                tau[row] = segment[START] + elapsed
                frame = _frame(mesh.kinks, width, mesh.volatility * math.sqrt(tau[row]))
                _place(x, row, mesh.kinks, frame)
    return Nodes(tau, x, step, turnover)


@kernel
def _stencil(position: float, cells: int) -> tuple[int, tuple[float, float, float, float]]:
    """The first node, and Lagrange's weights: cubic, or as high as a short range allows."""
    if cells == 1:
        return 0, (1 - position, position, 0.0, 0.0)
    if cells == 2:
        u = position
        return 0, ((u - 1) * (u - 2) / 2, u * (2 - u), u * (u - 1) / 2, 0.0)
    return _cubic(position, cells)


@kernel
def _cubic(position: float, cells: int) -> tuple[int, tuple[float, float, float, float]]:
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
    near = np.empty(cells + 1)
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
                near[j] = _blend(table, row, weights, j)
        points = slice(i * run, (i + 1) * run)
        _locate(x[points], kinks, frame, cells, out[points])
        for k in range(i * run, (i + 1) * run):
            inside = (frame.lo < x[k]) & (x[k] < frame.hi)
            j, (a, b, c, d) = _cubic(out[k] if inside else 0.0, cells)
            if not shared:
                for column in range(j, j + 4):
                    near[column] = _blend(table, row, weights, column)
            value = a * near[j] + b * near[j + 1] + c * near[j + 2] + d * near[j + 3]
            out[k] = shift + scale * value if inside else np.nan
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
