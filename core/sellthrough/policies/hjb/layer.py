"""One region of the HJB solution around the closed form's kinks, refined until it is accurate."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel
from sellthrough.policies.hjb.mesh import Block, Mesh, interpolate, lay_out, reach, time_segments
from sellthrough.policies.hjb.outer import Outer
from sellthrough.policies.hjb.sweep import Equation, Response, sweep

# The coarsest sweep. Each level doubles both.
_CELLS, _STEPS = 24, 16
# Refining halves the spacing, which leaves at most a quarter of the error that it reveals.
_GAIN = 4
TOLERANCE = 6e-6
# Closer to the horizon than this, the layer is too thin for its error to steer refinement.
_CHECKED_FROM = 0.008


class Solution(NamedTuple):
    """The marginal value of stock, and the value per unit, at the nodes of a mesh."""

    mesh: Mesh
    tau: Array
    x: Array
    marginal: Array
    unit_value: Array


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
        self.response = self._response()
        sides = np.exp(self.kinks[:, None] + [-1e-12, 1e-12])
        self.jumps = np.diff(outer.closed.certain_values(sides, sides)[0]).ravel()
        # Where prices leave their floor, and a typical price: sizes that carry the currency.
        self.shift = float(self.response.marginals[0])
        self.scale = float(outer.closed.certain_price(np.exp(self.kinks[-1:] - 1))[0])
        self.response.marginals[:] = (self.response.marginals - self.shift) / self.scale

    def solve(self) -> tuple[Layer, float]:
        """The layer and its estimated error, by Richardson extrapolation of ever finer sweeps."""
        level, fine = 1, self.sweep(1)
        layer = self._store(_extrapolate(self.sweep(0), fine))
        while True:
            level += 1
            coarse, fine = fine, self.sweep(level)
            best = _extrapolate(coarse, fine)
            error = self._error(layer, best) / _GAIN
            layer = self._store(best)
            if layer.marginals.size < best.x.size:
                return layer, max(error, self._error(layer, best))
            if not error > TOLERANCE:
                return layer, error

    def sweep(self, level: int) -> Solution:
        """A second-order solution on the mesh of this level."""
        steps = np.maximum(self._steps(_STEPS), 2) << level
        cells = (_CELLS * min(len(self.kinks), 4)) << level
        mesh = Mesh(self.outer.volatility, self.kinks, self.segments, _first_rows(steps), cells)
        blocks = [lay_out(mesh, index) for index in range(len(steps))]
        tau = np.concatenate([blocks[0].tau[:1], *(block.tau[1:] for block in blocks)])
        x = np.concatenate([blocks[0].x[:1], *(block.x[1:] for block in blocks)])
        pace = np.exp(x)
        edges, edge_values = self.outer.values(tau[:, None], pace[:, ::cells])
        p = np.empty_like(x)
        p[:, ::cells] = (edges - self.shift) / self.scale
        p[0] = (self._first_row(blocks[0]) - self.shift) / self.scale
        for first, block in zip(mesh.first_row, blocks, strict=False):
            rows = slice(first, first + len(block.tau))
            diffusion = block.step * self.outer.volatility**2 / 2
            equation = Equation(block.x, 1 / pace[rows], diffusion, block.step * block.turnover)
            sweep(p[rows], equation, self.response, first == 0)
        # The value is the integral of the marginal value over stock.
        area = np.empty_like(p)
        area[:, 0] = pace[:, 0] * (edge_values[:, 0] - self.shift) / self.scale
        area[:, 1:] = (p[:, 1:] + p[:, :-1]) * (pace[:, 1:] - pace[:, :-1]) * 0.5
        return Solution(mesh, tau, x, p, area.cumsum(axis=1) / pace)

    def _steps(self, resolution: float) -> Indices:
        """Rows for each segment: powers of two, so that a coarser choice is a subset."""
        return 1 << np.ceil(np.log2(np.maximum(self.claims * resolution, 1))).astype(np.int64)

    def _response(self) -> Response:
        """Q(p), close enough for straight lines to be within 1e-6 of it."""
        frontier = self.outer.closed.frontier
        margin = 2 * reach(self.outer.volatility)
        fastest = max(self.outer.closed.base_rate, frontier.slowest)
        fastest = min(fastest, math.exp(self.kinks[-1] + margin))
        slowest = max(frontier.slowest, math.exp(self.kinks[0] - margin))
        span = math.log(fastest / slowest)
        rates = fastest * np.exp(np.linspace(0, -span, 2 + min(int(span / 1.5e-3), 30_000)))
        marginals = frontier.marginal(rates)
        distinct = np.append(True, marginals[1:] > marginals[:-1])
        return Response(marginals[distinct], rates[distinct])

    def _first_row(self, block: Block) -> Array:
        """The closed form, with the jump that a binding limit makes in it spread over δ."""
        x, width = block.x[0], block.width[0]
        # Nodes on a kink are moved off it, to the side that `spread` counts them on.
        beyond = x[:, None] - self.kinks
        pace = np.exp(x + 2e-12 * (np.abs(beyond) < 1e-12).any(axis=1))
        spread = ndtr(beyond / width) - (beyond > -1e-12)
        marginal: Array = self.outer.closed.certain_values(pace, pace)[0] + spread @ self.jumps
        return marginal

    def _store(self, solution: Solution) -> Layer:
        """Drop rows, where they matter least, until the solution fits."""
        mesh = solution.mesh
        solved = steps = np.diff(mesh.first_row)
        rows: Indices | slice = slice(None)
        resolution = 4.0 * solved.max() / self.claims.min()
        while (steps.sum() + 1) * (mesh.cells + 1) > self.most_nodes and steps.max() > 1:
            resolution *= 0.8
            steps = np.minimum(self._steps(resolution), solved)
        if steps is not solved:
            rows = _first_rows(np.repeat(solved // steps, steps))
        return Layer(
            mesh._replace(first_row=_first_rows(steps)),
            solution.marginal[rows].astype(np.float32),
            solution.unit_value[rows].astype(np.float32),
            self.scale,
            self.shift,
        )

    def _error(self, layer: Layer, truth: Solution) -> float:
        rows = slice(np.searchsorted(truth.tau, _CHECKED_FROM), None)
        found = layer.marginal(truth.tau[rows], truth.x[rows, 1:-1].ravel())
        expected = self.shift + self.scale * truth.marginal[rows, 1:-1].ravel()
        return float(self.outer.closed.frontier.error(found, expected).max())


def _first_rows(steps: Indices) -> Indices:
    return np.concatenate((np.zeros(1, np.int64), steps.cumsum()))


def _extrapolate(coarse: Solution, fine: Solution) -> Solution:
    return fine._replace(
        marginal=_corrected(coarse.marginal, fine.marginal),
        unit_value=_corrected(coarse.unit_value, fine.unit_value),
    )


@kernel
def _corrected(coarse: Array, fine: Array) -> Array:
    """Richardson's correction, spread over the fine nodes by straight lines."""
    gap = fine[::2, ::2] - coarse
    corrected = np.empty_like(fine)
    for row in range(len(fine)):
        for j in range(fine.shape[1]):
            above, below, left, right = row // 2, (row + 1) // 2, j // 2, (j + 1) // 2
            corners = gap[above, left] + gap[above, right] + gap[below, left] + gap[below, right]
            corrected[row, j] = fine[row, j] + corners / 12
    return corrected
