"""What each style is expected to bring, worked out some styles at a time."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from sellthrough.errors import InputError, attempted
from sellthrough.mapping import Map, Progress
from sellthrough.planning.brief import Brief
from sellthrough.planning.cases import FREE, StyleCase, Tilt, pose
from sellthrough.planning.styles import Style
from sellthrough.policies.groups.policy import Foresight

Job = TypeVar("Job")
Done = TypeVar("Done")

# About a tenth of a second's work.
_AT_ONCE = 40


class Valued(NamedTuple):
    case: StyleCase
    foresight: Foresight

    @property
    def price(self) -> float:
        return self.case.current_price if self.case.is_held_back else self.foresight.price

    @property
    def sales(self) -> float:
        return float(self.foresight.prospect.sales.sum())

    @property
    def spend(self) -> float:
        revenue = self.foresight.prospect.revenue
        spend = self.case.list_price * self.sales - revenue
        return spend if spend > 1e-9 * revenue else min(spend, 0.0)

    @property
    def value(self) -> float:
        prospect, parameters = self.foresight.prospect, self.case.parameters
        bill = parameters.disposal_cost * (self.case.stock - self.sales)
        return prospect.revenue - prospect.costs - self._changing(self.price) - bill

    def steady(self, price: float) -> tuple[float, float]:
        """The value and the leftovers, if this price of its ladder stood to the end."""
        prospect = self.foresight.prospect
        place = prospect.prices.tolist().index(price)
        sales = min(max(float(prospect.steady_sales[place]), 0), self.case.stock)
        left = self.case.stock - sales
        costs = float(prospect.steady_costs[place]) + self._changing(price)
        return price * sales - costs - self.case.parameters.disposal_cost * left, left

    def _changing(self, price: float) -> float:
        rules = self.case.parameters.rules
        return rules.change_cost if rules and price != self.case.current_price else 0.0


class Valuer(NamedTuple):
    map: Map
    progress: Progress

    def first(
        self, styles: Sequence[Style], brief: Brief, decimals: int
    ) -> list[Valued | InputError]:
        return self._each(partial(_posed_and_valued, brief, decimals), styles)

    def again(self, cases: Sequence[StyleCase], tilt: Tilt) -> list[Valued]:
        found = self._each(partial(StyleCase.foresee, tilt=tilt), cases)
        valued = []
        for case, one in zip(cases, found, strict=True):
            if isinstance(one, InputError):  # It was solved before, so its worker is at fault.
                raise one
            valued.append(Valued(case, one))
        return valued

    def _each(self, work: Callable[[Job], Done], jobs: Sequence[Job]) -> list[Done | InputError]:
        parts = [jobs[start : start + _AT_ONCE] for start in range(0, len(jobs), _AT_ONCE)]
        results: list[Done | InputError] = []
        self.progress(0, len(jobs))
        for part, done in zip(parts, self.map(partial(_in_turn, work), parts), strict=True):
            if isinstance(done, InputError) and len(part) > 1:  # One of them took the rest along.
                singly = self.map(partial(_in_turn, work), ([job] for job in part))
                done = [one if isinstance(one, InputError) else one[0] for one in singly]
            results += [done] if isinstance(done, InputError) else done
            self.progress(len(results), len(jobs))
        return results


def _in_turn(work: Callable[[Job], Done], jobs: Sequence[Job]) -> list[Done | InputError]:
    return [attempted(work, job) for job in jobs]


def _posed_and_valued(brief: Brief, decimals: int, style: Style) -> Valued:
    case = pose(style, brief, decimals)
    return Valued(case, case.foresee(FREE))
