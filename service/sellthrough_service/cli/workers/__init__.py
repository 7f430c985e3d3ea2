"""Where a command's jobs run: in its own process, in others on this machine, or on a cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import TypeVar

from sellthrough import InputError
from sellthrough.mapping import Map
from sellthrough_service.cli.workers.jobs import Crew, attempt, spread
from sellthrough_service.cli.workers.processes import Processes
from sellthrough_service.machine import cores

Job = TypeVar("Job")
Done = TypeVar("Done")
Workers = Callable[[float], Map]
"""Gives the `map` for work that one core would need about so many seconds for."""

# A process takes a second or two to load the solvers.
_WORTH_STARTING = 4


@contextmanager
def open_workers(workers: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    crew: Crew
    if scheduler is None:
        crew = Processes(workers or cores())
    elif workers:
        raise InputError("is for this machine: with --scheduler, every worker is used", "workers")
    else:
        crew = _cluster(scheduler)

    def map_for(seconds: float) -> Map:
        if workers or scheduler or seconds > _WORTH_STARTING:
            return partial(spread, crew)
        return _here

    with closing(crew):
        yield map_for


def _here(function: Callable[[Job], Done], jobs: Iterable[Job]) -> Iterator[Done | InputError]:
    return (attempt(function, job) for job in jobs)


def _cluster(address: str) -> Crew:
    try:
        from sellthrough_service.cli.workers.cluster import Cluster
    except ImportError:
        detail = "needs Dask: in a clone, run pip install '.[cluster]'"
        raise InputError(detail, "scheduler") from None
    return Cluster(address)
