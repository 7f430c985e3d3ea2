"""What is expected of the rest of the season. An array of figures has them along its last axis."""

import numpy as np

from sellthrough.fields import Array
from sellthrough.parameters import Parameters
from sellthrough.parameters.rules import SAME

# GAIN is profit over what salvaging all the stock would bring, which stays bounded. UNTARGETED is
# the best GAIN if there were no target. The last three exist only with a target.
GAIN, SALES, LEFTOVER, UNTARGETED, REACHED, SHORTFALL = range(6)
# With risk, these are certainty equivalents and not means.
PROFITS = GAIN, UNTARGETED
# Whether a figure is an amount, which grows with the market, rather than a chance.
IS_AMOUNT = np.array([True, True, False, True, False, True])


def figure_count(parameters: Parameters) -> int:
    return SHORTFALL + 1 if parameters.target else LEFTOVER + 1


def rewards(parameters: Parameters, price: Array) -> Array:
    """What each unit sold at these prices adds to each figure."""
    margin = price + parameters.disposal_cost
    added = np.zeros((*price.shape, figure_count(parameters)))
    added[..., GAIN], added[..., SALES] = margin, 1
    added[..., UNTARGETED : UNTARGETED + 1] = margin[..., None]
    return added


def closing(parameters: Parameters, stock: Array) -> Array:
    """The figures at the horizon."""
    figures = np.zeros((*stock.shape, figure_count(parameters)))
    figures[..., LEFTOVER] = stock > 0
    if target := parameters.target:
        shortfall = np.maximum(stock - parameters.allowance, 0)
        figures[..., GAIN] = -target.penalty * shortfall
        figures[..., REACHED] = shortfall <= SAME * parameters.allowance
        figures[..., SHORTFALL] = shortfall
    return figures
