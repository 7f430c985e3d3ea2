"""Solved policies, under one budget in bytes. Whatever is dropped is solved again on use."""

import asyncio
from collections import Counter, OrderedDict
from functools import partial

from sellthrough import InputError, Notice, Parameters, Policy, solve
from sellthrough.policies import PolicyName, diagnose
from sellthrough.policies.policy import Diagnostics
from sellthrough_service.metrics import Metrics
from sellthrough_service.pool import Pool

_PRECOMPUTED: tuple[PolicyName, ...] = ("optimal", "deterministic")

_Key = tuple[Parameters, PolicyName]
# What a policy may hold beside its grid: most of it is a table's sampled curve.
_OVERHEAD = 128 * 2**10


class PolicyCache:
    """Use from one event loop."""

    def __init__(self, pool: Pool, metrics: Metrics, max_bytes: int) -> None:
        self._pool, self._metrics, self._max_bytes = pool, metrics, max_bytes
        self._precomputed: dict[_Key, Policy] = {}
        self._favoured: set[_Key] = set()
        """Those that were precomputed, though they may have been dropped since."""
        self._recent: OrderedDict[_Key, Policy] = OrderedDict()
        self._solving: dict[_Key, asyncio.Task[Policy]] = {}
        self._waiting = Counter[asyncio.Task[Policy]]()
        self._bytes = 0

    async def get(self, parameters: Parameters, name: PolicyName) -> Policy:
        key = parameters, name
        if policy := self._precomputed.get(key):
            return policy
        self._metrics.cache_lookups.labels("hit" if key in self._recent else "miss").inc()
        return await self._kept_or_solved(key)

    async def diagnose(self, parameters: Parameters) -> tuple[Diagnostics, tuple[Notice, ...]]:
        """Of the optimal policy. One with reviews is not solved for it."""
        key: _Key = parameters, "optimal"
        if parameters.review_every and not (key in self._precomputed or key in self._recent):
            return await self._pool.run(partial(diagnose, parameters))
        policy = await self._kept_or_solved(key)
        return policy.diagnostics, policy.warnings

    async def precompute(self, parameters: Parameters) -> bool:
        """Keep a set's policies ahead of others, if there is room. A bad set raises either way."""
        diagnostics, _ = await self.diagnose(parameters)
        if self._bytes + diagnostics.bytes + 2 * _OVERHEAD > self._max_bytes:
            return False
        for name in _PRECOMPUTED:
            self._favoured.add(key := (parameters, name))
            await self._kept_or_solved(key)
            if policy := self._recent.pop(key, None):
                self._precomputed[key] = policy
        return True

    async def _kept_or_solved(self, key: _Key) -> Policy:
        if policy := self._precomputed.get(key):
            return policy
        if policy := self._recent.get(key):
            self._recent.move_to_end(key)
            return policy
        if key not in self._solving:
            self._solving[key] = asyncio.create_task(self._solve_and_keep(key))
        task = self._solving[key]
        self._waiting[task] += 1
        try:
            # Shielded, so that a caller who gives up does not cancel it for the others.
            return await asyncio.shield(task)
        finally:
            self._waiting[task] -= 1
            if not self._waiting[task]:
                del self._waiting[task], self._solving[key]
                task.cancel()

    def _solve(self, key: _Key) -> Policy:
        with self._metrics.solves.labels(key[1]).time():
            return solve(*key)

    async def _solve_and_keep(self, key: _Key) -> Policy:
        policy = await self._pool.run(partial(self._solve, key))
        if (size := _size(policy)) <= self._max_bytes:
            while self._bytes + size > self._max_bytes:
                _, dropped = (
                    self._recent.popitem(last=False)
                    if self._recent
                    else self._precomputed.popitem()
                )
                self._bytes -= _size(dropped)
            (self._precomputed if key in self._favoured else self._recent)[key] = policy
            self._bytes += size
            self._metrics.cache_bytes.set(self._bytes)
        return policy


def of_the_set(error: InputError) -> InputError:
    """Where no policy was asked for, the fault is the whole set's."""
    return InputError(error.detail) if error.path == ("policy",) else error


def _size(policy: Policy) -> int:
    return policy.diagnostics.bytes + _OVERHEAD
