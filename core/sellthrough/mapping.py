"""How a caller may run the library's many like jobs, and hear how far they have come."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from sellthrough.errors import InputError

_Job = TypeVar("_Job")
_Done = TypeVar("_Done")


class Map(Protocol):
    """As the built-in, or an executor's. It may give an `InputError` in place of a result."""

    def __call__(
        self, function: Callable[[_Job], _Done], jobs: Iterable[_Job], /
    ) -> Iterable[_Done | InputError]: ...


Progress = Callable[[int, int], None]
"""Told how much of the work is done, and of how much."""
