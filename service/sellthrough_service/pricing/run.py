"""The one way from many questions to their answers: group them, solve, and price each group."""

from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from functools import partial
from itertools import accumulate
from typing import Any, cast

from sellthrough import InputError, Parameters, Policy, solve
from sellthrough.mapping import Progress
from sellthrough.policies import PolicyName
from sellthrough_service.pool import Pool
from sellthrough_service.pricing.answering import Answer, answer
from sellthrough_service.pricing.cost import seconds_for, turns
from sellthrough_service.pricing.questions import Question

Policies = Callable[[Parameters, PolicyName], AbstractAsyncContextManager[list[Policy]]]


@asynccontextmanager
async def uncached(parameters: Parameters, name: PolicyName) -> AsyncIterator[list[Policy]]:
    """For a command, which has no cache and no other request to hold up."""
    yield [solve(parameters, name)]


async def answer_all(
    items: Sequence[Question | InputError],
    policies: Policies = uncached,
    pool: Pool | None = None,
    progress: Progress = lambda done, total: None,
) -> list[Answer | InputError]:
    """Each question's answer, or why it has none. An error among the items keeps its place.

    The `pool` gets short jobs one by one, so that other requests have their turns in between.
    """
    # Sets are told apart by identity, which is much quicker than hashing each item's.
    groups: dict[tuple[int, PolicyName], list[int]] = defaultdict(list)
    parameters, policy, places = None, None, list[int]()
    for index, item in enumerate(items):
        if isinstance(item, Question):
            if item.parameters is not parameters or item.policy != policy:
                parameters, policy = item.parameters, item.policy
                places = groups[id(parameters), policy]
            places.append(index)
    questions, results = cast(Sequence[Question], items), list[Any](items)
    work = [(questions[places[0]], list(turns(places, questions))) for places in groups.values()]
    costs = [
        seconds + (0 if later else seconds_for([first.parameters]))
        for first, each in work
        for later, (_, seconds) in enumerate(each)
    ]
    milliseconds = [round(1000 * cost) for cost in accumulate(costs, initial=0.0)]
    done = iter(milliseconds)
    for first, each in work:
        held: list[Policy] | InputError | None = None
        async with AsyncExitStack() as stack:
            for places, _ in each:
                progress(next(done), milliseconds[-1])
                try:
                    held = held or await stack.enter_async_context(
                        policies(first.parameters, first.policy)
                    )
                except InputError as error:
                    held = error
                job = partial(_answers, held, [questions[place] for place in places])
                for place, one in zip(places, await pool.run(job) if pool else job(), strict=True):
                    results[place] = one
    return results


def _answers(
    held: list[Policy] | InputError, questions: list[Question]
) -> list[Answer | InputError]:
    if isinstance(held, InputError):
        return [held] * len(questions)
    return answer(held[0], questions)
