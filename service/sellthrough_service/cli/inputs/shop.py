"""Options that say how a shop sells, for the commands that fit its sales."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

import typer

from sellthrough_service.cli.options import given, is_amount, option

KindName = Literal["linear", "exponential", "isoelastic"]

Kind = Annotated[KindName, typer.Option(help="The demand curve to fit.")]
Belief = Annotated[
    str | None,
    typer.Option(
        metavar="typical|MEAN[,SD]",
        help="What is believed before the data. With it, prices need never have changed.",
    ),
]

_RULES = {
    "markdown_only": option(bool, "The price may never rise.", "--markdown-only"),
    "max_changes": option(int, "The most times that the price may change."),
    "min_hold": option(int, "Reviews for which a price must stand."),
    "min_step": option(float, "The smallest change: 0.1 is 10%."),
    "max_step": option(float, "The largest change: 0.3 is 30%."),
    "change_cost": option(float, "What each change of price costs."),
}
RULES = {
    "ladder": option(str, "The prices allowed: 40,32,24 or MIN:MAX:STEP.", metavar="PRICES"),
    "percent_off": option(str, "A ladder of discounts, such as 0,20,30,50.", metavar="LIST"),
    "list_price": option(
        str, "The full price, or the file's column of them.", metavar="PRICE|COLUMN"
    ),
    "endings": option(str, "Round discounted prices down to these: 0.49,0.99.", metavar="LIST"),
    **_RULES,
    "frozen": option(str, "Reviews, from 0, with no change of price: 3,4.", metavar="LIST"),
}
_FIELDS = {
    "disposal_cost": option(float, "Paid for each unit left. Negative is a salvage value."),
    "min_price": option(float, "The lowest price allowed."),
    "max_price": option(float, "The highest price allowed."),
}
OPTIONS = {
    **_FIELDS,
    **RULES,
    "target_sell_through": option(float, "The share of the stock to sell: 0.9 is 90%."),
    "penalty": option(float, "What each unit short of that share costs.", "--target-penalty"),
}


def fields_from(typed: Mapping[str, Any], **own: Any) -> dict[str, Any]:
    """The fields of a parameter set, or of a replay, that a command's options give."""
    from sellthrough import InputError

    target = given(share=typed["target_sell_through"], penalty=typed["penalty"])
    if list(target) == ["share"]:
        raise InputError("needs --target-penalty, the cost of a unit short", "target_sell_through")
    if list(target) == ["penalty"]:
        raise InputError("has no use without --target-sell-through", "penalty")
    rules = rules_from(typed, target or None)
    return given(**own, **{name: typed[name] for name in _FIELDS}, rules=rules or None)


def rules_from(typed: Mapping[str, Any], target: dict[str, float] | None = None) -> dict[str, Any]:
    from sellthrough import InputError
    from sellthrough_service.cli.inputs.spelling import ladder_from, numbers_from

    rules = given(
        **{name: typed[name] for name in _RULES},
        frozen=numbers_from(typed["frozen"], "frozen", "3,4"),
        target_sell_through=target,
        ladder=ladder_from(typed["ladder"]),
    )
    full_price = typed["list_price"] or ""
    discounts = given(
        list_price=float(full_price) if is_amount(full_price) else None,
        percent_off=numbers_from(typed["percent_off"], "percent_off"),
        endings=numbers_from(typed["endings"], "endings"),
    )
    if discounts and "percent_off" not in discounts:
        raise InputError("has no use without --percent-off", next(iter(discounts)))
    if discounts and "ladder" in rules:
        raise InputError("give this or --percent-off, not both", "ladder")
    if discounts:
        rules["ladder"] = discounts
    if rules and "ladder" not in rules:
        raise InputError(
            "needs the prices allowed: add --ladder or --percent-off", next(iter(rules))
        )
    return rules
