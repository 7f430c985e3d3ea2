"""Batches whose items fail alone."""

from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import BaseModel

from sellthrough import InputError
from sellthrough.errors import attempted
from sellthrough.fields import Result
from sellthrough_service.web.problems import Problem, input_problem

M = TypeVar("M", bound=BaseModel)
T = TypeVar("T")


class Failure(Result):
    """An item of a batch that could not be priced."""

    error: Problem
    """Its pointers start from the item."""


def check_each(items: Sequence[Any], model: type[M]) -> list[M | InputError]:
    return [attempted(model.model_validate, item) for item in items]


def valid(checked: Sequence[M | InputError]) -> list[M]:
    return [item for item in checked if not isinstance(item, InputError)]


def merge(checked: Sequence[object], results: Sequence[T | InputError]) -> list[T | Failure]:
    """`results` has an entry for each item that was valid."""
    remaining = iter(results)
    merged = (item if isinstance(item, InputError) else next(remaining) for item in checked)
    return [Failure(error=input_problem(r)) if isinstance(r, InputError) else r for r in merged]
