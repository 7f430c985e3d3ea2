"""What /metrics reports."""

import os

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

_SECONDS = (0.0005, 0.002, 0.01, 0.05, 0.25, 1, 5, 30)


class Metrics:
    def __init__(self) -> None:
        self._registry = registry = CollectorRegistry()
        self.requests = Histogram(
            "sellthrough_request_seconds",
            "Time to answer a request.",
            ["method", "route", "status"],
            buckets=_SECONDS,
            registry=registry,
        )
        self.solves = Histogram(
            "sellthrough_solve_seconds",
            "Time to solve a policy.",
            ["policy"],
            buckets=_SECONDS,
            registry=registry,
        )
        self.cache_lookups = Counter(
            "sellthrough_cache_lookups",
            "Requests for a policy that was not precomputed.",
            ["result"],
            registry=registry,
        )
        self.cache_bytes = Gauge(
            "sellthrough_cache_bytes",
            "Memory held by policies solved on demand.",
            multiprocess_mode="livesum",
            registry=registry,
        )

    def render(self) -> bytes:
        if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
            return generate_latest(self._registry)
        all_workers = CollectorRegistry()
        MultiProcessCollector(all_workers)  # type: ignore[no-untyped-call]
        return generate_latest(all_workers)
