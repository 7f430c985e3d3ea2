"""Pricing together the single requests that arrive together."""

import asyncio

from sellthrough import InputError, Policy
from sellthrough_service.pricing import Answer, Position, answer


class PriceQueue:
    """One NumPy call costs as much for one state as for dozens.

    Nothing waits for company: a queue is priced as soon as the event loop has run the requests
    that were ready with the first.
    """

    def __init__(self) -> None:
        self._waiting: dict[Policy, list[tuple[Position, asyncio.Future[Answer]]]] = {}

    def answer(self, policy: Policy, position: Position) -> asyncio.Future[Answer]:
        loop = asyncio.get_running_loop()
        if policy not in self._waiting:
            self._waiting[policy] = []
            loop.call_soon(self._price, policy)
        future = loop.create_future()
        self._waiting[policy].append((position, future))
        return future

    def _price(self, policy: Policy) -> None:
        positions, futures = zip(*self._waiting.pop(policy), strict=True)
        try:
            for future, result in zip(futures, answer(policy, positions), strict=True):
                if future.done():
                    continue
                if isinstance(result, InputError):
                    future.set_exception(result)
                else:
                    future.set_result(result)
        except Exception as error:
            for future in futures:
                if not future.done():
                    future.set_exception(error)
