"""Batches whose items fail alone."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from sellthrough import InputError
from sellthrough.errors import input_errors
from sellthrough.fields import Result
from sellthrough_service.web.problems import Problem, input_problem

M = TypeVar("M", bound=BaseModel)
T = TypeVar("T")


class Failure(Result):
    """An item of a batch that could not be priced."""

    error: Problem
    """Its pointers start from the item."""


def check_each(items: Sequence[Any], model: type[M]) -> list[M | Failure]:
    checked: list[M | Failure] = []
    for item in items:
        try:
            checked.append(model.model_validate(item))
        except ValidationError as error:
            checked.append(Failure(error=input_problem(input_errors(error))))
    return checked


def valid(checked: Sequence[M | Failure], convert: Callable[[M], T]) -> list[T]:
    return [convert(item) for item in checked if not isinstance(item, Failure)]


def merge(checked: Sequence[object], results: Sequence[T | InputError]) -> list[T | Failure]:
    """`results` has an entry for each item that was valid."""
    remaining = (
        Failure(error=input_problem([result])) if isinstance(result, InputError) else result
        for result in results
    )
    return [item if isinstance(item, Failure) else next(remaining) for item in checked]
