"""What the library raises, and what it says when it answers with a doubt."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from pydantic import ValidationError

from sellthrough.fields import Result

T = TypeVar("T")

MOST_FAULTS = 20
# Listing a fault takes a kilobyte, and a request has room for over a million.
_FLOOD = 100_000
_PLAINER = {
    "extra_forbidden": "there is no such field: check its spelling, or remove it",
    "missing": "this field is required",
    "tuple_type": "Input should be a list",
    "model_type": "Input should be an object",
    "dict_type": "Input should be an object",
}


class SellthroughError(Exception):
    """The base of every error that the library raises on purpose."""


class InputError(SellthroughError, ValueError):
    """An input cannot be used. `path` leads to it, such as ("observations", 2, "price")."""

    def __init__(self, detail: str, *path: str | int) -> None:
        super().__init__(detail, *path)
        self.detail = detail
        self.path = path

    def __str__(self) -> str:
        return f"{'.'.join(map(str, self.path))}: {self.detail}" if self.path else self.detail

    @property
    def faults(self) -> Sequence["InputError"]:
        """Every fault that was found together with this one, starting with it."""
        return [self]

    def within(self, *parents: str | int) -> "InputError":
        """The same error, seen from the object that holds the faulty one."""
        return InputError(self.detail, *parents, *self.path)


class ManyFaultsError(InputError):
    """Several faults of one input. It reads as the first."""

    def __init__(self, faults: Sequence[InputError]) -> None:
        super().__init__(faults[0].detail, *faults[0].path)
        self.args = (faults,)
        self._faults = faults

    @property
    def faults(self) -> Sequence[InputError]:
        return self._faults


class Notice(Result):
    """A doubt about an answer."""

    code: str
    """Stable, for programs to match on."""
    detail: str
    """For people. Its wording may change."""


def as_input_error(error: ValidationError) -> InputError:
    """Pydantic's first findings, each with the path to its field, and without the input itself."""
    if (count := error.error_count()) > _FLOOD:
        return InputError(f"has {count:,} faults: send a part of it to see them")
    found: list[InputError] = []
    previous: tuple[str | int, ...] = ()
    for fault in error.errors(include_url=False, include_input=False)[:MOST_FAULTS]:
        place = fault["loc"]
        # A list whose entries are all faulty is reported as empty too.
        if fault["type"] == "too_short" and found and previous[: len(place)] == place:
            continue
        previous = place
        # A tag, such as <linear>, names the branch of a union and not a field.
        unknown = place[-1:] if fault["type"] == "extra_forbidden" else ()
        known = place[: len(place) - len(unknown)]
        path = [part for part in known if not re.fullmatch(r"<\w+>", str(part))]
        cause = fault.get("ctx", {}).get("error")
        if not isinstance(cause, InputError):
            detail = fault["msg"].replace("Tuple", "List").replace(" after validation", "")
            cause = InputError(_PLAINER.get(fault["type"], detail))
        found.append(cause.within(*path, *unknown))
    return ManyFaultsError(found)


def attempted(work: Callable[..., T], *arguments: object) -> T | InputError:
    """For one of many items, whose fault must not stop the others."""
    try:
        return work(*arguments)
    except InputError as error:
        return error.with_traceback(None)
    except ValidationError as error:
        return as_input_error(error)
