"""What the library raises, and what it says when it answers with a doubt."""

import re

from pydantic import ValidationError

from sellthrough.fields import Result

_PLAINER = {
    "extra_forbidden": "there is no such field: check its spelling, or remove it",
    "missing": "this field is required",
    "tuple_type": "Input should be a list",
    "model_type": "Input should be an object",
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

    def within(self, *parents: str | int) -> "InputError":
        """The same error, seen from the object that holds the faulty one."""
        return InputError(self.detail, *parents, *self.path)


class Notice(Result):
    """A doubt about an answer."""

    code: str
    """Stable, for programs to match on."""
    detail: str
    """For people. Its wording may change."""


def input_errors(error: ValidationError) -> list[InputError]:
    """Pydantic's findings, each with the path to its field, and without the input itself."""
    found = []
    for fault in error.errors(include_url=False, include_input=False):
        # A tag, such as <linear>, names the branch of a union and not a field.
        path = [part for part in fault["loc"] if not re.fullmatch(r"<\w+>", str(part))]
        cause = fault.get("ctx", {}).get("error")
        if not isinstance(cause, InputError):
            cause = InputError(_PLAINER.get(fault["type"], fault["msg"]))
        found.append(cause.within(*path))
    return found
