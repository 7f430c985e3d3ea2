"""The limit on how long a request's work may take."""

import time
from collections.abc import Callable

from sellthrough import InputError
from sellthrough.mapping import Progress
from sellthrough_service.pool import seconds_waited

MAX_SECONDS = 300
# Long enough to tell the work's pace.
_TRIAL_SECONDS = 10


def time_limit(
    field: str, less: str, command: str = "", clock: Callable[[], float] = time.monotonic
) -> Progress:
    """Refuses work that would be late even at twice its pace. `less` says what to cut down."""
    other_way = f", or use `sellthrough {command}`, which has no such limit" if command else ""
    began = clock()
    paced_from, first = 0.0, 0

    def check(done: int, total: int) -> None:
        nonlocal paced_from, first
        now = clock()
        worked = now - seconds_waited()
        # The first step tells nothing of the pace: it may solve a set that all the others share.
        if not (done and first):
            paced_from, first = worked, done
        spent, left = worked - paced_from, MAX_SECONDS - (now - began)
        hopeless = spent > _TRIAL_SECONDS and spent * (total - done) > 2 * left * (done - first)
        if done < total and (hopeless or left < 0):
            raise InputError(
                f"needs over the {MAX_SECONDS} seconds allowed, with {done / total:.0%} done. "
                f"Send fewer {less}{other_way}",
                field,
            )

    return check
