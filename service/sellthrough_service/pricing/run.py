"""The one way from many questions to their answers: group them, solve, and price each group."""

from collections import defaultdict
from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from sellthrough import InputError, Parameters, Policy, solve
from sellthrough.policies import PolicyName
from sellthrough_service.pool import Pool
from sellthrough_service.pricing.answering import Answer, answer
from sellthrough_service.pricing.questions import Question

Policies = Callable[[Parameters, PolicyName], Awaitable[Policy]]


async def uncached(parameters: Parameters, name: PolicyName) -> Policy:
    """For a command, which has no cache and no other request to hold up."""
    return solve(parameters, name)


async def answer_all(
    items: Sequence[Question | InputError], policies: Policies = uncached, pool: Pool | None = None
) -> list[Answer | InputError]:
    """Each question's answer, or why it has none. An error among the items keeps its place."""
    # Sets are told apart by identity, which is much quicker than hashing each item's.
    groups: dict[tuple[int, PolicyName], dict[int, Question]] = defaultdict(dict)
    results: dict[int, Answer | InputError] = {}
    for index, item in enumerate(items):
        if isinstance(item, Question):
            groups[id(item.parameters), item.policy][index] = item
        else:
            results[index] = item
    for group in groups.values():
        questions = list(group.values())
        try:
            policy = await policies(questions[0].parameters, questions[0].policy)
        except InputError as error:
            results |= dict.fromkeys(group, error)
            continue
        job = partial(answer, policy, questions)
        results.update(zip(group, await pool.run(job) if pool else job(), strict=True))
    return [results[index] for index in range(len(items))]
