"""Solved policies: all those of the named sets, and the others while there is room."""

import asyncio
from collections import OrderedDict
from collections.abc import Iterable, Mapping

from sellthrough import InputError, Parameters, Policy, solve
from sellthrough.policies import PolicyName
from sellthrough_service.metrics import Metrics
from sellthrough_service.pool import Pool

PRECOMPUTED: tuple[PolicyName, ...] = ("optimal", "deterministic")

_Key = tuple[Parameters, PolicyName]
# What a policy may hold beside its grid: most of it is a table's sampled curve.
_OVERHEAD = 128 * 2**10


class PolicyCache:
    """Use from one event loop."""

    def __init__(self, pool: Pool, metrics: Metrics, max_bytes: int) -> None:
        self._pool, self._metrics, self._max_bytes = pool, metrics, max_bytes
        self._pinned: dict[_Key, Policy] = {}
        self._recent: OrderedDict[_Key, Policy] = OrderedDict()
        self._solving: dict[_Key, asyncio.Task[Policy]] = {}
        self._bytes = 0

    def pin(self, parameters: Parameters, name: PolicyName) -> None:
        """Solve in this thread, and keep the result. Before serving, several threads may."""
        key = parameters, name
        if key not in self._pinned:
            self._pinned[key] = self._solve(key)

    async def precompute(self, parameters: Parameters) -> dict[_Key, Policy]:
        """What a named set needs, ready for `repin`."""
        try:
            return {(parameters, name): await self.get(parameters, name) for name in PRECOMPUTED}
        except InputError as error:
            # No policy was asked for here, so the fault is the whole set's.
            raise (InputError(error.detail) if error.path == ("policy",) else error) from None

    def repin(self, named: Iterable[Parameters], solved: Mapping[_Key, Policy]) -> None:
        """Keep the policies of these sets only, with those just solved."""
        for key in solved.keys() & self._recent.keys():
            self._bytes -= _size(self._recent.pop(key))
        self._metrics.cache_bytes.set(self._bytes)
        wanted, held = set(named), {**self._pinned, **solved}
        self._pinned = {key: policy for key, policy in held.items() if key[0] in wanted}

    async def get(self, parameters: Parameters, name: PolicyName) -> Policy:
        key = parameters, name
        if policy := self._pinned.get(key):
            return policy
        policy = self._recent.get(key)
        self._metrics.cache_lookups.labels("hit" if policy else "miss").inc()
        if policy:
            self._recent.move_to_end(key)
            return policy
        if key not in self._solving:
            self._solving[key] = asyncio.create_task(self._solve_and_keep(key))
        # Shielded, so that a caller who gives up does not cancel it for the others.
        return await asyncio.shield(self._solving[key])

    def _solve(self, key: _Key) -> Policy:
        with self._metrics.solves.labels(key[1]).time():
            return solve(*key)

    async def _solve_and_keep(self, key: _Key) -> Policy:
        try:
            policy = await self._pool.run(lambda: self._solve(key))
        finally:
            del self._solving[key]
        if _size(policy) <= self._max_bytes:
            self._recent[key] = policy
            self._bytes += _size(policy)
        while self._bytes > self._max_bytes:
            self._bytes -= _size(self._recent.popitem(last=False)[1])
        self._metrics.cache_bytes.set(self._bytes)
        return policy


def _size(policy: Policy) -> int:
    return policy.diagnostics.bytes + _OVERHEAD
