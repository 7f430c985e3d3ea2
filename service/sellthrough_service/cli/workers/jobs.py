"""A `map` over any crew of workers, which outlasts the loss of some."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from importlib.metadata import version
from typing import Any, NamedTuple, Protocol, TypeVar

from sellthrough import InputError, SellthroughError

Job = TypeVar("Job")
Done = TypeVar("Done")

_VERSION = version("sellthrough")
_STOPS_WORKERS = "stopped its worker each time it was tried, perhaps for lack of memory"


class Crew(Protocol):
    """A worker runs a parcel by unpickling it, so nothing on the way there needs our code."""

    def submit(self, parcel: bytes) -> Future[bytes]: ...

    def receive(self, future: Future[bytes]) -> bytes | None:
        """From a future that is done. None if its worker was lost."""

    def size(self) -> int:
        """How many jobs can run at once. Raises if there is no more hope of any."""

    def close(self) -> None: ...


def attempt(function: Callable[[Job], Done], job: Job) -> Done | InputError:
    """Even a fault of ours must cost only the job that met it."""
    try:
        return function(job)
    except Exception as error:
        return InputError(f"failed unexpectedly, with {type(error).__name__}: {error}")


def spread(
    crew: Crew, function: Callable[[Job], Done], jobs: Iterable[Job]
) -> Iterator[Done | InputError]:
    """Results in the order of the jobs, which are drawn only as workers come free."""
    parcels = (pickle.dumps(_Call(function, job)) for job in jobs)
    sent: deque[tuple[bytes, Future[bytes]]] = deque()
    running: set[Future[bytes]] = set()
    while True:
        # Each worker has its next jobs at hand.
        while len(running) < 3 * crew.size() and (parcel := next(parcels, None)):
            sent.append((parcel, future := crew.submit(parcel)))
            running.add(future)
        if not sent:
            return
        running = wait(running, 1, FIRST_COMPLETED).not_done
        while sent and sent[0][1].done():
            parcel, future = sent.popleft()
            if (reply := crew.receive(future)) is None:
                # Tried again alone, so that no job is blamed for what its neighbour did.
                _finish(crew, running)
                _finish(crew, [future := crew.submit(parcel)])
                reply = crew.receive(future)
            yield pickle.loads(reply) if reply else InputError(_STOPS_WORKERS)


def _finish(crew: Crew, futures: Iterable[Future[bytes]]) -> None:
    while wait(futures, 1).not_done:
        crew.size()


class _Call(NamedTuple):
    function: Callable[[Any], Any]
    job: Any

    def __reduce__(self) -> tuple[Any, ...]:
        return _run, (_VERSION, pickle.dumps((self.function, self.job)))


def _run(wanted: str, call: bytes) -> bytes:
    if wanted != _VERSION:  # Its prices might differ.
        raise SellthroughError(f"it has Sellthrough {_VERSION}")
    return pickle.dumps(attempt(*pickle.loads(call)))
