"""Where long work may be stopped. Every loop that can run for seconds calls `checkpoint`."""

from collections.abc import Callable
from contextvars import ContextVar

watcher: ContextVar[Callable[[], None]] = ContextVar("watcher", default=lambda: None)
"""Set by whoever runs the work. It raises to stop it."""


def checkpoint() -> None:
    watcher.get()()
