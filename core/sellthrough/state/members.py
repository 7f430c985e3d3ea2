"""What each member of a group sold between two counts.

The checks on a count are made on the group's total. The members then share out what was believed.
"""

import numpy as np

from sellthrough.estimation.estimator import MemberSales
from sellthrough.fields import Array
from sellthrough.state.record import Count


def on_sale(weights: Array, before: Count, after: Count) -> Array:
    """The weights of the members that had something to sell, and 0 for the others."""
    assert before.members
    assert after.members
    had_stock = (before.members.stocks > 0) | (after.members.stocks > 0)
    for moved in (after.members.received, after.members.sold):
        if moved is not None:
            had_stock |= moved > 0
    return weights * had_stock if had_stock.any() else weights


def member_sales(
    weights: Array, before: Count, after: Count, expected: float, sold: float
) -> MemberSales:
    """`expected` and `sold` are the group's."""
    assert before.members
    assert after.members
    opening, (closing, received, stated) = before.members.stocks, after.members
    shares = on_sale(weights, before, after)
    shares = shares / shares.sum()
    each = opening + (0 if received is None else received) - closing if stated is None else stated
    each = each.clip(0) * (shares > 0)
    is_hidden = stated is None and after.received and received is None
    is_mended = before.s != opening.sum() or after.s != closing.sum()
    if is_hidden or is_mended or not each.any():
        each = shares
    # Returns and transfers make the members' falls in stock add up to more than was sold.
    each = each * (sold / each.sum())
    ran_empty = ((opening == 0) | (closing == 0)) & (shares > 0)
    return MemberSales(*map(np.atleast_2d, (expected * shares, each, ran_empty)))
