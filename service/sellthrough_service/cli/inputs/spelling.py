"""How strategies and lists of prices are spelled in one option."""

from typing import Any

from pydantic import ValidationError

from sellthrough import Elasticity, InputError
from sellthrough.errors import as_input_error


def strategies_from(typed: list[str] | None) -> list[dict[str, Any]] | None:
    return [_strategy(text) for text in typed] if typed else None


def _strategy(text: str) -> dict[str, Any]:
    policy, _, rest = text.partition(":")
    if policy != "fixed":
        return {"policy": policy, "estimator": rest or None}
    try:
        return {"policy": policy, "price": float(rest)}
    except ValueError:
        raise InputError("write the price after a colon, as in fixed:29.99", "strategies") from None


def numbers_from(text: str | None, option: str, example: str = "39.99,29.99") -> list[float] | None:
    if text is None:
        return None
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f"write numbers with commas between, as in {example}", option) from None
    # Decimal commas, as in 39,99,29,99, would otherwise pass as other numbers.
    ordered = sorted(set(numbers))
    if numbers not in (ordered, ordered[::-1]):
        raise InputError("write the numbers in order, each once, with a point for decimals", option)
    return numbers


def ladder_from(text: str | None) -> list[float] | dict[str, float] | None:
    if text is None or ":" not in text:
        return numbers_from(text, "ladder")
    try:
        return dict(zip(("min", "max", "step"), map(float, text.split(":")), strict=True))
    except ValueError:
        raise InputError("write a range as MIN:MAX:STEP, as in 10:20:2.5", "ladder") from None


def elasticity_from(text: str | None) -> Elasticity | None:
    if text is None:
        return None
    numbers = (
        [] if text == "typical" else numbers_from(text, "elasticity", "2.2,1.2, or typical") or []
    )
    if len(numbers) > 2:
        raise InputError("write a mean and at most a standard deviation: 2.2,1.2", "elasticity")
    try:
        return Elasticity(**dict(zip(("mean", "sd"), numbers, strict=False)))
    except ValidationError as error:
        fault = as_input_error(error)
        raise InputError(str(fault), "elasticity") from None
