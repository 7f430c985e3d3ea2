"""Numbering the groups in long columns, and naming them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sellthrough.fields import Indices, Mask
from sellthrough.kernel import kernel

# Counting takes a tenth of the time of sorting, but needs room for every possible number.
_SPARSEST = 4


class Labels(NamedTuple):
    """A column of names, with each held once."""

    names: Sequence[str]
    codes: Indices
    """Each row's position in `names`."""

    @staticmethod
    def of(names: "Sequence[str | None] | Labels") -> "Labels":
        """In order of first appearance. None is the empty name."""
        if isinstance(names, Labels):
            return names
        seen: dict[str | None, int] = {}
        codes = np.array([seen.setdefault(name, len(seen)) for name in names], np.int64)
        return Labels(["" if name is None else str(name) for name in seen], codes)


def group(*keys: NDArray[Any]) -> Indices:
    """A number for each combination of whole-number keys, from 0 in their sorted order."""
    codes, size = np.zeros(len(keys[0]), np.int64), 1
    most = _SPARSEST * len(codes)
    for key in keys if len(codes) else ():
        low, high = int(key.min()), int(key.max())
        if high - low > most:
            key = np.searchsorted(distinct := np.unique(key), key)
            low, high = 0, len(distinct) - 1
        if size * (high - low + 1) > most:
            size = _close_gaps(codes, size)
        _append_digit(codes, key.astype(np.int64, copy=False), low, high - low + 1)
        size *= high - low + 1
    _close_gaps(codes, size)
    return codes


@kernel
def firsts(codes: Indices) -> Indices:
    """The first row of each group."""
    rows = np.zeros(codes.max() + 1 if len(codes) else 0, np.int64)
    for row in range(len(codes) - 1, -1, -1):
        rows[codes[row]] = row
    return rows


def repeats(codes: Indices) -> Mask:
    """The rows whose group an earlier row has."""
    if codes.max(initial=-1) + 1 == len(codes):
        return np.zeros(len(codes), bool)
    again = np.ones(len(codes), bool)
    again[firsts(codes)] = False
    return again


def ends(codes: Indices) -> Mask:
    """The last row of each run of equal codes."""
    is_last = np.ones(len(codes), bool)
    np.not_equal(codes[1:], codes[:-1], out=is_last[:-1])
    return is_last


def _close_gaps(codes: Indices, size: int) -> int:
    """Renumbers them in place, and says how many differ."""
    if size <= _SPARSEST * len(codes):
        return _count_off(codes, size)
    distinct, codes[:] = np.unique(codes, return_inverse=True)
    return len(distinct)


@kernel
def _append_digit(codes: Indices, key: Indices, low: int, base: int) -> None:
    for row in range(len(codes)):
        codes[row] = codes[row] * base + (key[row] - low)


@kernel
def _count_off(codes: Indices, size: int) -> int:
    places = np.zeros(size, np.int32)
    for code in codes:
        places[code] = 1
    count = 0
    for code in range(size):
        places[code], count = count, count + places[code]
    for row in range(len(codes)):
        codes[row] = places[codes[row]]
    return count
