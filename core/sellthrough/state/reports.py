"""What a reported price says of the shelf: it may be an average, lack VAT or be mistyped."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sellthrough.parameters import Parameters
from sellthrough.parameters.ladder import NEAR, Discounts, snapped
from sellthrough.state.record import Count

# A price this many times beyond the ladder's ends, or from the price expected, is doubted.
BEYOND_LADDER = 2
_BEYOND_EXPECTED = 3
# So is one under this share of the advice.
_FAR_BELOW = 0.8
# Standard rates of VAT in Europe run from about 18% to Hungary's 27%.
_STANDARD_VAT = 1.18
MOST_VAT = 1.28
# Where any price may be charged, a shop rounds the advice by up to this share.
_ROUNDING = 0.05


class Verdict(NamedTuple):
    price: float | None
    """The one to take as being on the shelf."""
    code: str | None = None
    is_doubted: bool = False


class Judge:
    """Judges a record's reports in order, and remembers what the earlier ones showed."""

    def __init__(self, parameters: Parameters) -> None:
        self._rules = parameters.rules
        self._rungs: list[float] = parameters.rungs().tolist()
        self._half_a_period = (parameters.review_every or 0) / 2
        self._snapped: dict[float, float] = {rung: rung for rung in self._rungs}
        self._confirmed: float | None = None
        self._first_doubted: Count | None = None
        self._has_shown_advice = False
        self._vat = 1.0

    def snap(self, price: float) -> float:
        if self._rules and price not in self._snapped:
            self._snapped[price] = snapped(np.array(price), np.array(self._rungs)).item()
        return self._snapped.get(price, price)

    def is_beyond_ladder(self, price: float) -> bool:
        """This does not settle by coming again, since a wrong set or unit would do that too."""
        if not self._rules or (self._confirmed is not None and near(price, self._confirmed)):
            return False
        listed = self._rules.ladder.list_price if isinstance(self._rules.ladder, Discounts) else 0
        top = max(self._rungs[0], listed)
        return not self._rungs[-1] / BEYOND_LADDER <= price <= top * BEYOND_LADDER

    def verdict(self, count: Count, shelf: float | None, advice: Sequence[float]) -> Verdict:
        """`shelf` is the price before this count, and `advice` what has stood since."""
        assert count.price is not None
        price = self.snap(count.price)
        if shelf and self._rules and price not in self._rungs and near(price, shelf):
            price = shelf
        if count.confirmed:
            self._confirmed = price
            self._first_doubted = None
            return Verdict(price)
        verdict = self._unconfirmed(count, price, shelf, advice)
        if not verdict.is_doubted:
            self._first_doubted = None
        elif not self._repeats(price):
            self._first_doubted = count
        return verdict

    def in_place_of(
        self, price: float, shelf: float | None, advice: Sequence[float]
    ) -> float | None:
        """What to keep while this price is in doubt."""
        expected = advice[-1] if advice else shelf
        if expected and (shelf or price < expected or near(price, 10 * expected, _ROUNDING)):
            return expected
        # With no price on record, too high a one can at least be undone.
        return max([price, *self._rungs[:1]]) if price else None

    def _unconfirmed(
        self, count: Count, price: float, shelf: float | None, advice: Sequence[float]
    ) -> Verdict:
        expected = [*advice, shelf] if shelf else list(advice)
        kept = self.in_place_of(price, shelf, advice)
        if price == 0 and self._confirmed != 0:
            return Verdict(kept, "zero_price", is_doubted=True)
        if self.is_beyond_ladder(price):
            return Verdict(kept, "doubtful_price", is_doubted=True)
        tolerance = NEAR if self._rules else _ROUNDING
        if not expected or any(near(price, one, tolerance) for one in expected):
            self._has_shown_advice |= any(near(price, one, tolerance) for one in advice)
            self._vat = 1.0
            return Verdict(price)
        if advice and (meant := self._meant(count.price or 0, expected, advice[-1])):
            self._vat = max(meant / price, 1.0)
            return Verdict(meant, "advice_not_shown")

        is_far_above = price > max(expected) * _BEYOND_EXPECTED and price not in self._rungs
        is_far_off = is_far_above or price < min(expected) / _BEYOND_EXPECTED
        is_below = bool(advice) and price < min(expected)
        code = "price_below_advice" if is_below else "doubtful_price"
        if is_far_off or (is_below and price < min(expected) * _FAR_BELOW):
            # A weekend's offer that was not marked must not settle itself by lasting two days.
            first = self._first_doubted
            if not (first and self._repeats(price) and count.t - first.t > self._half_a_period):
                return Verdict(kept, code, is_doubted=True)
            return Verdict(price, code if is_below else None)
        return Verdict(price, code if is_below and not self._has_shown_advice else None)

    def _meant(self, price: float, expected: list[float], advised: float) -> float | None:
        """The price expected, if this one looks like that without VAT, or like an average."""
        for one in expected:
            if near(price * self._vat, one):
                return one
        if not advised / MOST_VAT <= price < (max(expected) if self._rules else advised):
            return None
        if self.snap(price) not in self._rungs:
            return advised
        # A rung may be the shop's own choice, above all if it has shown that it reports with VAT.
        could_be_vat = advised / price >= _STANDARD_VAT or not near(price, self.snap(price), 0.001)
        return advised if could_be_vat and price < advised and not self._has_shown_advice else None

    def _repeats(self, price: float) -> bool:
        return bool(self._first_doubted and near(price, self._first_doubted.price or 0))


def near(price: float, other: float, share: float = NEAR) -> bool:
    return abs(price - other) <= share * other
