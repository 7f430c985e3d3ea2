"""The order of convergence of the sweeps, before they are extrapolated."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from sellthrough.policies.hjb.layer import LayerProblem
from tests.core.policies.hjb.method_of_lines import solve_by_lines
from tests.core.sets import SETS, solved


def opening_rows(parameters, levels):
    """The pace and the marginal value at t = 0, for each level of refinement."""
    outer = solved(parameters).outer
    problem = LayerProblem(outer, outer.kinks()[-1], most_nodes=10**6)
    for grid in map(problem.grid, levels):
        yield grid.pace[-1], problem.shift + problem.scale * problem.sweep(grid)[-1]


@pytest.mark.parametrize("name", SETS)
def test_halving_the_spacing_quarters_the_change(name):
    # Each mesh holds the nodes of the one before.
    rows = [row[:: 2**i] for i, (_, row) in enumerate(opening_rows(SETS[name], [2, 3, 4]))]
    coarse, fine = np.linalg.norm(np.diff(rows, axis=0), axis=1)
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.15)


def test_sweeps_converge_to_the_true_price_at_second_order():
    parameters = SETS["paper-volatile"]
    answers = solve_by_lines(parameters, shares=[0])
    true_price = CubicSpline(answers.s[0], answers.price[0])
    errors = [
        np.abs((1.5 + marginal) / 2 - true_price(pace)).max()
        for pace, marginal in opening_rows(parameters, [1, 2, 3])
    ]
    assert -np.diff(np.log2(errors)) == pytest.approx([2, 2], abs=0.15)


def test_a_grid_has_one_coefficient_for_each_row_of_each_segment():
    outer = solved(SETS["seasonal"]).outer
    grid = LayerProblem(outer, outer.kinks()[-1], most_nodes=10**6).grid(0)
    # A spare entry would be uninitialised memory, which now and then overflows.
    assert len(grid.equation.turnover) == (np.diff(grid.mesh.first_row) + 1).sum()
