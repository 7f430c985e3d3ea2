"""Pricing many products in chunks, each of which can be sent to another process as it is."""

import asyncio
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, TypeVar

from sellthrough import InputError, Parameters, solve
from sellthrough.mapping import Map
from sellthrough_service.pricing.answering import Answer
from sellthrough_service.pricing.batch import pose_all
from sellthrough_service.pricing.cost import seconds_for
from sellthrough_service.pricing.requests import PricesRequest
from sellthrough_service.pricing.run import answer_all

Item = dict[str, Any]
"""The fields of a `PriceRequest`, with a `parameter_set`."""
Outcome = Answer | InputError
Written = TypeVar("Written")

# An answer takes a few kilobytes until it is written.
_ITEMS_IN_A_CHUNK = 10_000
# Long beside the cost of sending it, and short enough to share out evenly.
_SECONDS_IN_A_CHUNK = 2.0
_PARTS_OF_A_LOST_CHUNK = 25


class Chunk(NamedTuple):
    items: dict[int, Item]
    """By their place in the whole."""
    sets: dict[str, Parameters]
    """Only those that the items name."""


def split(
    items: Iterable[tuple[int, Item]],
    sets: Mapping[str, Parameters],
    size: int = _ITEMS_IN_A_CHUNK,
    seconds: float = _SECONDS_IN_A_CHUNK,
) -> Iterator[Chunk]:
    """Give a set's items one after another, so that it is solved as few times as can be."""
    chunk = Chunk({}, {})
    for index, item in items:
        name = item["parameter_set"]
        crowded = name not in chunk.sets and seconds_for(chunk.sets.values()) > seconds
        if crowded or len(chunk.items) == size:
            yield chunk
            chunk = Chunk({}, {})
        chunk.items[index], chunk.sets[name] = item, sets[name]
    if chunk.items:
        yield chunk


def price_chunk(chunk: Chunk) -> dict[int, Outcome]:
    """What `/prices` answers. It reads nothing but the chunk, and changes nothing."""
    batch = PricesRequest.model_validate({"items": list(chunk.items.values())})
    answers = asyncio.run(answer_all(pose_all(batch, chunk.sets)))
    return dict(zip(chunk.items, answers, strict=True))


def price_all(
    chunks: Iterable[Chunk], write: Callable[[Outcome], Written], map: Map
) -> Iterator[dict[int, Written]]:
    """Each item's outcome, as `write` put it in the worker. A lost chunk is tried in parts."""
    sent: list[Chunk] = []
    lost: list[tuple[Chunk, InputError]] = []

    def sending() -> Iterator[Chunk]:
        for chunk in chunks:
            sent.append(chunk)
            yield chunk

    for result in map(partial(_price_and_write, write), sending()):
        chunk = sent.pop(0)
        if isinstance(result, InputError):
            lost.append((chunk, result))
        else:
            yield result
    for chunk, error in lost:
        if parts := _parts(chunk, map):
            yield from price_all(parts, write, map)
        else:
            yield dict.fromkeys(chunk.items, write(error))


def _price_and_write(write: Callable[[Outcome], Written], chunk: Chunk) -> dict[int, Written]:
    return {index: write(outcome) for index, outcome in price_chunk(chunk).items()}


def _parts(chunk: Chunk, map: Map) -> Sequence[Chunk]:
    """None where the cause is found: one item, or the solve that all the items need."""
    items = chunk.items.items()
    if len(items) == 1:
        return []
    if len(chunk.sets) > 1:
        return list(split(items, chunk.sets, seconds=0))
    policies = dict.fromkeys(item.get("policy", "optimal") for _, item in items)
    if len(policies) > 1:
        return [
            Chunk({i: item for i, item in items if item.get("policy", "optimal") == p}, chunk.sets)
            for p in policies
        ]
    if any(map(_solve_only, [(*chunk.sets.values(), *policies)])):
        return []
    return list(split(items, chunk.sets, len(items) // _PARTS_OF_A_LOST_CHUNK + 1))


def _solve_only(job: tuple[Any, ...]) -> None:
    with suppress(InputError):
        solve(*job)
