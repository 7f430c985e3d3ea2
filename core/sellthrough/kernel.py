"""The one way in which hot loops are compiled."""

import inspect
from collections.abc import Callable
from hashlib import sha256
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import is_jitted

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile on first use, release the GIL, and keep the machine code on disk if possible."""
    # Numba compiles in the constants and kernels that this one uses, but notices changes to its
    # own file only. It files the code under this name, so the name says what else there was.
    function.__qualname__ += f"_{_digest_of_globals(function)}"
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # a read-only file system leaves nowhere to cache
        return cast(F, numba.njit(**options)(function))


def _digest_of_globals(function: Callable[..., Any]) -> str:
    home = function.__module__
    described = [_described(value, home) for value in function.__globals__.values()]
    return sha256("".join(described).encode()).hexdigest()[:8]


def _described(value: Any, home: str) -> str:
    if isinstance(value, ModuleType) and value.__name__.split(".")[0] == home.split(".")[0]:
        return "".join(_described(one, home) for one in vars(value).values() if one is not value)
    if is_jitted(value) and value.py_func.__module__ != home:
        source = inspect.getsource(inspect.getmodule(value.py_func) or value.py_func)
        return f"{value.py_func.__qualname__}{source}"
    if isinstance(value, tuple):
        return "".join(_described(one, home) for one in value)
    # Rounded, since a constant that was worked out may differ in its last digits by processor.
    if isinstance(value, np.ndarray):
        return repr((value.astype(float).round(9) + 0.0).tolist())
    return f"{value:.9g}," if isinstance(value, int | float) else ""
