"""Pricing many products in chunks, each of which can be sent to another process as it is."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from sellthrough import InputError, Parameters, solve
from sellthrough_service.batch import Batch
from sellthrough_service.pricing import Answer
from sellthrough_service.requests import MAX_BATCH_ITEMS, PricesRequest

Item = dict[str, Any]
"""The fields of a `PriceRequest`, with a `parameter_set`."""
Outcome = Answer | list[InputError]

# Solving is most of the work, so few sets make chunks that are easy to share out.
_SETS_IN_A_CHUNK = 10


class Chunk(NamedTuple):
    items: dict[int, Item]
    """By their place in the whole."""
    sets: dict[str, Parameters]
    """Only those that the items name."""


def split(
    items: Mapping[int, Item], sets: Mapping[str, Parameters], size: int = MAX_BATCH_ITEMS
) -> Iterator[Chunk]:
    """A set's items stay together, so that it is solved as few times as can be."""
    by_set: defaultdict[str, list[int]] = defaultdict(list)
    for index, item in items.items():
        by_set[item["parameter_set"]].append(index)
    chunk = Chunk({}, {})
    for name, indices in by_set.items():
        for index in indices:
            crowded = len(chunk.sets) == _SETS_IN_A_CHUNK and name not in chunk.sets
            if crowded or len(chunk.items) == size:
                yield chunk
                chunk = Chunk({}, {})
            chunk.items[index], chunk.sets[name] = items[index], sets[name]
    if chunk.items:
        yield chunk


def price_chunk(chunk: Chunk) -> dict[int, Outcome]:
    """What `/prices` answers. It reads nothing but the chunk, and changes nothing."""
    batch = Batch(PricesRequest.model_validate({"items": list(chunk.items.values())}), chunk.sets)
    for group in batch.groups:
        try:
            policy = solve(group.parameters, group.policy)
        except InputError as error:
            batch.fail(group, error)
        else:
            batch.price(group, policy)
    return dict(zip(chunk.items, batch.results, strict=True))
