"""Solved policies, under one budget in bytes. Whatever is dropped is solved again on use."""

import asyncio
import time
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from functools import partial

from sellthrough import InputError, Notice, Parameters, Policy, solve
from sellthrough.policies import PolicyName, diagnose
from sellthrough.policies.policy import Diagnostics
from sellthrough_service.metrics import Metrics
from sellthrough_service.pool import Pool, note_wait

_PRECOMPUTED: tuple[PolicyName, ...] = ("optimal", "deterministic")

_Key = tuple[Parameters, PolicyName]
# What a policy may hold beside its grid: most of it is a table's sampled curve.
_OVERHEAD = 128 * 2**10
# The queues bound what such policies add up to, so they never wait for room.
_SMALL = 2**20


@dataclass
class _Kept:
    policy: Policy
    is_favoured: bool
    used_at: float


class PolicyCache:
    """Use from one event loop."""

    def __init__(self, pool: Pool, metrics: Metrics, max_bytes: int) -> None:
        self._pool, self._metrics, self._max_bytes = pool, metrics, max_bytes
        self._kept: dict[_Key, _Kept] = {}
        self._bytes = 0
        self._favoured: dict[_Key, int] = {}
        """The sizes of the config's policies that are dropped last."""
        self._held: list[dict[_Key, int]] = []
        """The sizes of the policies that each long request is using."""
        self._released = asyncio.Event()
        self._solving: dict[_Key, asyncio.Task[Policy]] = {}
        self._waiting = Counter[asyncio.Task[Policy]]()

    async def get(self, parameters: Parameters, name: PolicyName) -> Policy:
        """For a moment's use."""
        key = parameters, name
        kept = self._kept.get(key)
        if not (kept and kept.is_favoured):
            self._metrics.cache_lookups.labels("hit" if kept else "miss").inc()
        return _used(kept) if kept else await self._solved(key)

    @asynccontextmanager
    async def holding(
        self, parameters: Parameters, *names: PolicyName, at_hand: list[Policy] | None = None
    ) -> AsyncIterator[list[Policy]]:
        """For long use, in which they stay in the budget. It waits while others' use fills that.

        `at_hand` has them if the caller has got them already. It is emptied, to free their memory.
        """
        policies = at_hand or [await self.get(parameters, name) for name in names]
        sizes = dict(zip([(parameters, name) for name in names], map(_size, policies), strict=True))
        while not self._has_room_to_hold(sizes):
            policies.clear()
            since = time.monotonic()
            await self._released.wait()
            note_wait(time.monotonic() - since)
        self._held.append(sizes)
        try:
            policies = policies or [await self._kept_or_solved(key) for key in sizes]
            for key, policy in zip(sizes, policies, strict=True):
                self._keep(key, policy)
            yield policies
        finally:
            policies.clear()
            self._held.remove(sizes)
            self._make_room(0)
            self._released.set()
            self._released.clear()

    async def diagnose(self, parameters: Parameters) -> tuple[Diagnostics, tuple[Notice, ...]]:
        """Of the optimal policy. One with reviews is not solved for it."""
        key: _Key = parameters, "optimal"
        if parameters.review_every and key not in self._kept:
            return await self._pool.run(partial(diagnose, parameters))
        policy = await self._kept_or_solved(key)
        return policy.diagnostics, policy.warnings

    async def precompute(self, parameters: Parameters) -> bool:
        """Solve a set's policies, if there is room. A bad set raises either way."""
        diagnostics, _ = await self.diagnose(parameters)
        if self._bytes + diagnostics.bytes + 2 * _OVERHEAD > self._max_bytes:
            return False
        for name in _PRECOMPUTED:
            size = _size(await self._kept_or_solved(key := (parameters, name)))
            # Only half, or a long config would leave the other sets no room to stay.
            if key in self._kept and sum(self._favoured.values()) + size <= self._max_bytes / 2:
                self._favoured[key] = size
                self._kept[key].is_favoured = True
        return True

    async def _kept_or_solved(self, key: _Key) -> Policy:
        return _used(kept) if (kept := self._kept.get(key)) else await self._solved(key)

    async def _solved(self, key: _Key) -> Policy:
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
        if _size(policy) + sum(self._in_use().values()) <= self._max_bytes:
            self._keep(key, policy)
        return policy

    def _keep(self, key: _Key, policy: Policy) -> None:
        if key not in self._kept:
            self._make_room(_size(policy))
            self._kept[key] = _Kept(policy, key in self._favoured, time.monotonic())
            self._bytes += _size(policy)
            self._metrics.cache_bytes.set(self._bytes)

    def _make_room(self, size: int) -> None:
        if self._bytes + size <= self._max_bytes:
            return
        in_use = self._in_use()
        by_worth = sorted(self._kept.items(), key=lambda it: (it[1].is_favoured, it[1].used_at))
        for key, kept in by_worth:
            if self._bytes + size <= self._max_bytes:
                break
            if key not in in_use:
                del self._kept[key]
                self._bytes -= _size(kept.policy)
        self._metrics.cache_bytes.set(self._bytes)

    def _in_use(self) -> dict[_Key, int]:
        return {key: size for sizes in self._held for key, size in sizes.items()}

    def _has_room_to_hold(self, sizes: dict[_Key, int]) -> bool:
        in_use = self._in_use()
        more = sum(size for key, size in sizes.items() if key not in in_use)
        return not in_use or more <= max(_SMALL, self._max_bytes - sum(in_use.values()))


def of_the_set(error: InputError) -> InputError:
    """Where no policy was asked for, the fault is the whole set's."""
    return InputError(error.detail) if error.path == ("policy",) else error


def _used(kept: _Kept) -> Policy:
    kept.used_at = time.monotonic()
    return kept.policy


def _size(policy: Policy) -> int:
    return policy.diagnostics.bytes + _OVERHEAD
