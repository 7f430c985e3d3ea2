"""What /metrics reports."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector, mark_process_dead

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
            "Requests for a policy, but for the config's that are dropped last.",
            ["result"],
            registry=registry,
        )
        self.cache_bytes = Gauge(
            "sellthrough_cache_bytes",
            "Memory held by solved policies.",
            multiprocess_mode="livesum",
            registry=registry,
        )
        self._warnings = Counter(
            "sellthrough_warnings", "Warnings in answers.", ["code"], registry=registry
        )

    def count_warnings(self, answer: Mapping[str, Any]) -> None:
        """Its own, and those of its items, its series and the file that it was read from."""
        parts = [
            answer,
            *answer.get("items", ()),
            *answer.get("series", ()),
            answer.get("file") or {},
        ]
        codes = [warning["code"] for part in parts for warning in part.get("warnings", ())]
        for code in set(codes):
            self._warnings.labels(code).inc(codes.count(code))

    def render(self) -> bytes:
        if not (folder := os.environ.get("PROMETHEUS_MULTIPROC_DIR")):
            return generate_latest(self._registry)
        _forget_dead_workers(Path(folder))
        all_workers = CollectorRegistry()
        MultiProcessCollector(all_workers)  # type: ignore[no-untyped-call]
        return generate_latest(all_workers)


def _forget_dead_workers(folder: Path) -> None:
    """Their counts stay, so that no total falls, but their caches are gone."""
    if os.name != "posix":  # elsewhere, signal 0 is no mere question
        return
    for file in folder.glob("gauge_live*.db"):
        worker = int(file.stem.rpartition("_")[2])
        try:
            os.kill(worker, 0)
        except OSError:
            with suppress(FileNotFoundError):  # another worker was first
                mark_process_dead(worker)  # type: ignore[no-untyped-call]
