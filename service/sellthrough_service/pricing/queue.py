"""Pricing together the single requests that arrive together."""

import asyncio
from collections.abc import Sequence

from sellthrough import Policy
from sellthrough_service.pool import Pool
from sellthrough_service.pricing.answering import Answer, answer
from sellthrough_service.pricing.questions import Question


class PriceQueue:
    """One NumPy call costs as much for one state as for dozens.

    Nothing waits for company: a queue is priced as soon as the event loop has run the requests
    that were ready with the first.
    """

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._waiting: dict[Policy, list[tuple[Question, asyncio.Future[Answer]]]] = {}
        self._tasks: set[asyncio.Task[None]] = set()  # the loop itself holds them only weakly

    def answer(self, policy: Policy, question: Question) -> asyncio.Future[Answer]:
        loop = asyncio.get_running_loop()
        if policy not in self._waiting:
            self._waiting[policy] = []
            task = loop.create_task(self._price(policy))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
        future = loop.create_future()
        self._waiting[policy].append((question, future))
        return future

    async def _price(self, policy: Policy) -> None:
        questions, futures = zip(*self._waiting.pop(policy), strict=True)
        results: Sequence[Answer | Exception]
        try:
            if policy.parameters.review_every:  # weighing the alternatives takes milliseconds
                results = await self._pool.run(lambda: answer(policy, questions))
            else:
                results = answer(policy, questions)
        except Exception as error:
            results = [error] * len(futures)
        for future, result in zip(futures, results, strict=True):
            if future.done():
                continue
            if isinstance(result, Exception):
                future.set_exception(result)
            else:
                future.set_result(result)
