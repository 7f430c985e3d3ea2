"""One region of the HJB solution around the closed form's kinks, refined until it is accurate."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel
from sellthrough.policies.hjb.mesh import Mesh, interpolate, lay_out, reach, time_segments
from sellthrough.policies.hjb.outer import Outer
from sellthrough.policies.hjb.sweep import Equation, Response, sweep

# The coarsest sweep. Each level doubles both.
_CELLS, _STEPS = 20, 12
# Refining halves the spacing, which leaves at most a quarter of the error that it reveals.
_GAIN = 4
TOLERANCE = 6e-6
# Closer to the horizon than this, the layer is too thin for its error to steer refinement.
_CHECKED_FROM = 0.008

_Selection = tuple[Indices | slice, slice]
_ALL: _Selection = slice(None), slice(None)


class Grid(NamedTuple):
    """A mesh, and all that a sweep of it or of a coarser one needs."""

    mesh: Mesh
    tau: Array
    pace: Array
    equation: Equation
    edges: Array
    """The marginal value, in the first row and the end columns."""
    edge_values: Array
    """The value per unit, in the first column."""


@dataclass(frozen=True)
class Layer:
    """A stored solution: (value − shift)/scale, which single precision holds well enough."""

    mesh: Mesh
    marginals: NDArray[np.float32]
    unit_values: NDArray[np.float32]
    scale: float
    shift: float

    def marginal(self, tau: Array, x: Array) -> Array:
        return interpolate(self.mesh, self.marginals, tau, x, self.scale, self.shift)

    def unit_value(self, tau: Array, x: Array) -> Array:
        return interpolate(self.mesh, self.unit_values, tau, x, self.scale, self.shift)


class LayerProblem:
    def __init__(self, outer: Outer, kinks: list[float], most_nodes: int) -> None:
        self.outer, self.kinks, self.most_nodes = outer, np.array(kinks), most_nodes
        self.segments, self.claims = time_segments(outer.multipliers, outer.volatility)
        self.frontier = outer.closed.frontier
        marginals, rates = self._sample_response()
        # A typical price, and where prices leave their floor: sizes that carry the currency.
        self.scale = float(outer.closed.certain_price(np.exp(self.kinks[-1:] - 1))[0])
        # A shift far below every marginal value that occurs would use up single precision.
        self.shift = max(float(marginals[0]), min(outer.closed.salvage, self.scale))
        self.response = Response.through(self._scaled(marginals), rates)

    def solve(self) -> tuple[Layer, float]:
        """The layer and its estimated error, by Richardson extrapolation of ever finer sweeps."""
        level = 2
        grid = self.grid(level)
        coarsest, coarse, fine = (self.sweep(grid, stride) for stride in (4, 2, 1))
        mesh = grid.mesh._replace(first_row=grid.mesh.first_row // 2, cells=grid.mesh.cells // 2)
        previous = mesh, _corrected(coarsest, coarse)
        while True:
            best = _corrected(coarse, fine)
            error = self._error(*previous, grid, best) / _GAIN
            if not error > TOLERANCE or self._at_limit(grid.mesh, level, error):
                break
            previous, level = (grid.mesh, best), level + 1
            grid = self.grid(level)
            coarse, fine = fine, self.sweep(grid)

        values = _corrected(
            _unit_values(coarse, grid.pace[::2, ::2].copy(), grid.edge_values[::2].copy()),
            _unit_values(fine, grid.pace, grid.edge_values),
        )
        mesh, kept = grid.mesh, _ALL
        if best.size > self.most_nodes:
            choices = [self._thinned(mesh, stride) for stride in (1, 2, 4)]
            errors = [self._error(mesh, best[kept], grid, best) for mesh, kept in choices]
            (mesh, kept), error = choices[np.argmin(errors)], max(error, min(errors))
        marginals, units = (table[kept].astype(np.float32, "C") for table in (best, values))
        return Layer(mesh, marginals, units, self.scale, self.shift), error

    def grid(self, level: int) -> Grid:
        steps = 2 * np.ceil(self.claims * (_STEPS / 2)).astype(np.int64) << level
        cells = (_CELLS * min(len(self.kinks), 4)) << level
        mesh = Mesh(self.outer.volatility, self.kinks, self.segments, _first_rows(steps), cells)
        tau, x, step, turnover = lay_out(mesh)
        pace = np.exp(x)
        equation = Equation(x, 1 / pace, step * (mesh.volatility**2 / 2), step * turnover)
        marginals, values = self.outer.values(tau[:, None], pace[:, ::cells])
        edges = np.zeros_like(x)
        edges[:, ::cells] = self._scaled(marginals)
        edges[0] = self._scaled(self._first_row(x[0], tau[0]))
        return Grid(mesh, tau, pace, equation, edges, self._scaled(values[:, 0]))

    def sweep(self, grid: Grid, stride: int = 1) -> Array:
        """The scaled marginal value at every `stride`-th node, to second order."""
        return sweep(grid.edges, grid.mesh.first_row, grid.equation, self.response, stride)

    def _at_limit(self, mesh: Mesh, level: int, error: float) -> bool:
        """More nodes than can be stored are worth solving only while the error is large."""
        rows = mesh.first_row[-1]
        most = self.most_nodes * (5 if error > 5 * TOLERANCE else 1)
        fewest_rows = (rows >> (level + 1)) + 16
        return bool(rows * mesh.cells > most or fewest_rows * 2 * mesh.cells > self.most_nodes)

    def _scaled(self, value: Array) -> Array:
        return (value - self.shift) / self.scale

    def _sample_response(self) -> tuple[Array, Array]:
        """Q(p), close enough for straight lines to be within 1e-6 of it."""
        frontier, margin = self.frontier, 2 * reach(self.outer.volatility)
        fastest = max(self.outer.closed.base_rate, frontier.slowest)
        fastest = min(fastest, math.exp(self.kinks[-1] + margin))
        slowest = max(frontier.slowest, math.exp(self.kinks[0] - margin))
        span = math.log(fastest / slowest)
        pieces = 1 + min(int(span / 1.5e-3), 30_000)
        rates = fastest * np.exp(np.arange(pieces + 1) * (-span / pieces))
        return frontier.marginal(rates), rates

    def _first_row(self, x: Array, tau: float) -> Array:
        """The closed form, with the jump that a binding limit makes in it spread over δ."""
        beyond = x[:, None] - self.kinks
        # Nodes on a kink are moved off it, to the side that `spread` counts them on.
        x = x + 2e-12 * (np.abs(beyond) < 1e-12).any(axis=1)
        pace = np.exp(np.concatenate((self.kinks - 1e-12, self.kinks + 1e-12, x)))
        marginal, count = self.outer.closed.certain_values(pace, pace)[0], len(self.kinks)
        jumps = marginal[count : 2 * count] - marginal[:count]
        spread = ndtr(beyond / (self.outer.volatility * math.sqrt(tau / 3))) - (beyond > -1e-12)
        row: Array = marginal[2 * count :] + spread @ jumps
        return row

    def _thinned(self, mesh: Mesh, stride: int) -> tuple[Mesh, _Selection]:
        """Every `stride`-th column, and as many rows as then fit, where they matter most."""
        mesh = mesh._replace(cells=mesh.cells // stride)
        solved = steps = np.diff(mesh.first_row)
        while (steps.sum() + 1) * (mesh.cells + 1) > self.most_nodes and not (steps % 2).all():
            density = np.where(steps % 2, 0, steps / self.claims)
            steps = np.where(density > 0.8 * density.max(), steps // 2, steps)
        rows = _first_rows(np.repeat(solved // steps, steps))
        return mesh._replace(first_row=_first_rows(steps)), (rows, slice(None, None, stride))

    def _error(self, mesh: Mesh, table: Array, grid: Grid, truth: Array) -> float:
        """Of `table` as it would be served, on the odd rows, which lie between its own."""
        rows = slice(int(grid.tau.searchsorted(_CHECKED_FROM)) | 1, None, 2)
        tau, x = grid.tau[rows].copy(), grid.equation.x[rows, 1:-1].flatten()
        found = interpolate(mesh, table.astype(np.float32, "C"), tau, x, self.scale, self.shift)
        expected = self.shift + self.scale * truth[rows, 1:-1].ravel()
        return float(self.frontier.error(found, expected).max())


def _first_rows(steps: Indices) -> Indices:
    return np.concatenate((np.zeros(1, np.int64), steps.cumsum()))


@kernel
def _unit_values(marginal: Array, pace: Array, first: Array) -> Array:
    """The value is the integral of the marginal value over stock."""
    values = np.empty_like(marginal)
    for row in range(len(values)):
        values[row, 0], area = first[row], first[row] * pace[row, 0]
        for j in range(1, values.shape[1]):
            area += (
                (marginal[row, j] + marginal[row, j - 1]) * (pace[row, j] - pace[row, j - 1]) / 2
            )
            values[row, j] = area / pace[row, j]
    return values


@kernel
def _corrected(coarse: Array, fine: Array) -> Array:
    """Richardson's correction, spread over the fine nodes by straight lines."""
    gap = fine[::2, ::2] - coarse
    corrected = np.empty_like(fine)
    for row in range(len(fine)):
        for j in range(fine.shape[1]):
            above, below, left, right = row // 2, (row + 1) // 2, j // 2, (j + 1) // 2
            corners = gap[above, left] + gap[above, right] + gap[below, left] + gap[below, right]
            corrected[row, j] = fine[row, j] + corners * (1 / 12)
    return corrected
