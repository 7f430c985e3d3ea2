"""Time stepping for the marginal value of stock, p, on a moving mesh.

Differentiating the HJB equation by stock gives, in x = log(pace) and the time left τ,

    p_τ = ½σ²(p_xx + p_x) + (m/Λ)·(1 − Q(p)·e^−x)·p_x,

where Q(p) is the sales rate at the best price. Space is differenced centrally. Steps alternate
between the trapezoidal rule and BDF2 (TR-BDF2), which is second order, damps stiff modes, and
starts afresh where the seasonality jumps.
"""

from typing import NamedTuple

import numpy as np

from sellthrough.fields import Array, Indices
from sellthrough.kernel import kernel

_NEWTON_STEPS = 50
# A step may pass this many points of Q, or it could leap to and fro across a steep stretch.
_TRUST = 100


class Response(NamedTuple):
    """Q(p) as straight lines between points, in order of rising p; constant beyond them."""

    marginals: Array
    rates: Array
    slopes: Array
    """On the way to each point, and beyond the last."""
    density: Array
    """Points per unit of p, likewise."""

    @classmethod
    def through(cls, marginals: Array, rates: Array) -> "Response":
        # Rounding can leave neighbours equal, or out of order.
        distinct = np.append(True, marginals[1:] > np.maximum.accumulate(marginals)[:-1])
        marginals, rates = marginals[distinct], rates[distinct]
        slopes, density = np.zeros((2, len(rates) + 1))
        density[1:-1] = 1 / (marginals[1:] - marginals[:-1])
        slopes[1:-1] = (rates[1:] - rates[:-1]) * density[1:-1]
        return cls(marginals, rates, slopes, density)


class Equation(NamedTuple):
    """The coefficients at the nodes, with derivatives in time taken per row."""

    x: Array
    inverse_pace: Array
    diffusion: Array
    """½σ². Laid out like `Nodes.step`, as is `turnover`."""
    turnover: Array
    """m/Λ."""


@kernel
def sweep(
    edges: Array, first_row: Indices, equation: Equation, response: Response, stride: int
) -> Array:
    """p at every `stride`-th node, given the first row and the end columns of `edges`."""
    p = edges[::stride, ::stride].copy()
    for index in range(len(first_row) - 1):
        first, last = first_row[index], first_row[index + 1]
        part = Equation(
            equation.x[first : last + 1 : stride, ::stride].copy(),
            equation.inverse_pace[first : last + 1 : stride, ::stride].copy(),
            _per_stride(equation.diffusion[first + index : last + index + 1], stride),
            _per_stride(equation.turnover[first + index : last + index + 1], stride),
        )
        _sweep_segment(p[first // stride : last // stride + 1], part, response, index == 0)
    return p


@kernel
def _per_stride(per_row: Array, stride: int) -> Array:
    return per_row[::stride] * stride


@kernel
def _sweep_segment(p: Array, equation: Equation, response: Response, from_rest: bool) -> None:
    """`from_rest` says that the first row is the horizon's, where p does not change per row."""
    nodes = p.shape[1]
    hints = np.searchsorted(response.marginals, p[0])
    known, work = np.empty(nodes), np.zeros((4, nodes))
    for row in range(1, len(p)):
        last = p[row - 1]
        if row % 2:
            weight = 0.5
            if row == 1 and not from_rest:
                _linearise(last, equation, 0, response, hints, work)
            for j in range(nodes):
                # After a step of BDF2, its own equation gives dp/drow.
                change = work[3, j] if row == 1 else (last[j] - known[j]) * 1.5
                known[j] = last[j] + 0.5 * change
        else:
            weight = 2 / 3
            for j in range(nodes):
                known[j] = (4 * last[j] - p[row - 2, j]) / 3
        for j in range(1, nodes - 1):
            if row > 2:
                p[row, j] = 3 * (last[j] - p[row - 2, j]) + p[row - 3, j]
            else:  # the edges show how the row will change
                share = j / (nodes - 1)
                change = (1 - share) * (p[row, 0] - last[0]) + share * (p[row, -1] - last[-1])
                p[row, j] = last[j] + change
        for _ in range(_NEWTON_STEPS):
            _linearise(p[row], equation, row, response, hints, work)
            if _newton_step(p[row], known, weight, work, response.marginals, hints):
                break


@kernel
def _linearise(
    p: Array, equation: Equation, row: int, response: Response, hints: Indices, work: Array
) -> None:
    """Put the three diagonals of the Jacobian of dp/drow, then dp/drow itself, in `work`."""
    x, diffusion, turnover = equation.x, equation.diffusion[row], equation.turnover[row]
    marginals, rates, slopes, density = response
    end = len(marginals) - 1
    # The nodes' speed comes from three rows, centred where possible.
    middle = min(max(row, 1), len(x) - 2)
    lean = row - middle
    for j in range(1, len(p) - 1):
        # Jump to about the right point of Q, then walk.
        i = hints[j]
        i = min(max(i + int((p[j] - marginals[min(i, end)]) * density[i]), 0), end + 1)
        while i > 0 and p[j] < marginals[i - 1]:
            i -= 1
        while i <= end and p[j] > marginals[i]:
            i += 1
        hints[j] = i
        rate_slope = slopes[i]
        rate = rates[min(i, end)] + rate_slope * (p[j] - marginals[min(i, end)])

        before, now, after = x[middle - 1, j], x[middle, j], x[middle + 1, j]
        speed = (after - before) / 2 + lean * (after - 2 * now + before)
        across = 1 / (x[row, j + 1] - x[row, j - 1])
        per_left, per_right = 1 / (x[row, j] - x[row, j - 1]), 1 / (x[row, j + 1] - x[row, j])
        left, right = 2 * diffusion * across * per_left, 2 * diffusion * across * per_right
        inverse_pace = equation.inverse_pace[row, j]
        flow = turnover * (1 - rate * inverse_pace)
        slope = (p[j + 1] - p[j - 1]) * across
        # Where sales far outrun diffusion, central differences would oscillate: the excess
        # looks upwind.
        if flow * across > 4 * left:
            excess = flow - 4 * left / across
            right, slope = right + excess * per_right, (p[j + 1] - p[j]) * per_right
            flow -= excess
        elif -flow * across > 4 * right:
            excess = flow + 4 * right / across
            left, slope = left - excess * per_left, (p[j] - p[j - 1]) * per_left
            flow -= excess
        drift = (diffusion + speed + flow) * across
        work[0, j] = left - drift
        # A wiggle must not turn the pull towards the best price into a push.
        work[1, j] = -left - right - max(turnover * inverse_pace * rate_slope * slope, 0.0)
        work[2, j] = right + drift
        work[3, j] = work[0, j] * (p[j - 1] - p[j]) + work[2, j] * (p[j + 1] - p[j])


@kernel
def _newton_step(
    p: Array, known: Array, weight: float, work: Array, marginals: Array, hints: Indices
) -> bool:
    """One step towards p = known + weight·dp/drow, by the Thomas algorithm. True if converged."""
    upper = right = 0.0
    for j in range(1, len(p) - 1):
        lower = -weight * work[0, j]
        pivot = 1 / (1 - weight * work[1, j] - lower * upper)
        upper = -weight * work[2, j] * pivot
        right = (known[j] + weight * work[3, j] - p[j] - lower * right) * pivot
        work[2, j], work[3, j] = upper, right
    least, most = min(p[0], p[-1]), max(p[0], p[-1])
    change, converged = 0.0, True
    for j in range(len(p) - 2, 0, -1):
        change = work[3, j] - work[2, j] * change
        down, up = hints[j] - _TRUST, hints[j] + _TRUST
        floor = max(marginals[down], least) if down >= 0 else least
        ceiling = min(marginals[up], most) if up < len(marginals) else most
        p[j] = min(max(p[j] + change, floor), ceiling)
        # What is left after a step is of the order of its square, in units of a cell's rise.
        converged &= abs(change) < 0.02 * abs(p[j + 1] - p[j]) + 1e-6
    return converged
