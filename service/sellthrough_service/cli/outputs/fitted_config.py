"""From fits to a config file that `serve` and `price` load as it is."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import yaml

from sellthrough import Fit, History, InputError, Parameters
from sellthrough.errors import attempted
from sellthrough.policies import diagnose
from sellthrough_service.cli.workers import Workers
from sellthrough_service.sets.config import MAX_CONFIG_BYTES

# Leaves room for a suffix within the 200 characters of a name.
_LONGEST_NAME = 190


class FittedSets(NamedTuple):
    sets: dict[str, Parameters]
    warnings: list[tuple[str, str, str]]
    """The series, a code and the detail."""


def sets_from(
    fits: list[Fit],
    history: History,
    fields: Mapping[str, Any],
    workers: Workers,
    progress: Callable[[int, int], None],
) -> FittedSets:
    """A series that cannot have a set with these fields is left out, unless all are."""
    names, stocks = set_names(fit.id for fit in fits), _closing_stocks(history)
    made, faults = FittedSets({}, []), []
    full_prices = dict(zip(history.ids, history.list_price.tolist(), strict=True))
    jobs = (
        (fit, {"initial_stock": stocks.get(fit.id), **fields}, full_prices[fit.id]) for fit in fits
    )
    seconds = sum(0.002 if fit.parameters.whole_units else 0.03 for fit in fits)
    outcomes = workers(seconds)(partial(attempted, _solvable), jobs)
    for done, (fit, outcome) in enumerate(zip(fits, outcomes, strict=True), 1):
        progress(done, len(fits))
        name = names[fit.id]
        if isinstance(outcome, InputError):
            faults.append(outcome)
            made.warnings.append((fit.id, "left_out", f"Left out of the config: {outcome}."))
        else:
            made.sets[name] = outcome
            if fit.id in stocks and "initial_stock" not in fields:
                detail = f"Its initial_stock is the file's last count, {stocks[fit.id]:,.15g}."
                made.warnings.append((fit.id, "stock_from_file", detail))
            if outcome.dynamics != fit.parameters.dynamics:
                detail = f"Its drift is cut to {outcome.motion.drift:.3g}, for this horizon."
                made.warnings.append((fit.id, "drift_cut", detail))
            if name != fit.id:
                made.warnings.append((fit.id, "renamed", f"Its set is named {name}."))
    if not made.sets:
        if faults[0].path[:1] in (("policy",), ("volatility",)):  # No option has these names.
            raise InputError(f"no set can be solved; try a shorter --horizon: {faults[0].detail}")
        raise faults[0]
    return made


def set_names(ids: Iterable[str]) -> dict[str, str]:
    """A valid name of its own for each id. An id that is one already keeps it."""
    wanted = {
        id_: re.sub(r"\s*[/\x00-\x1f\x7f-\x9f]\s*", "-", id_)[:_LONGEST_NAME] or "unnamed"
        for id_ in ids
    }
    taken = {name for id_, name in wanted.items() if name == id_}
    names = {}
    for id_, stem in wanted.items():
        name, copies = stem, 1
        while name != id_ and name in taken:
            copies += 1
            name = f"{stem}-{copies}"
        taken.add(name)
        names[id_] = name
    return names


def _closing_stocks(history: History) -> dict[str, float]:
    """The stock of each series that has some in the history's last period."""
    last = (history.t == history.t.max()) & (history.stock > 0)
    stocks = zip(history.series[last].tolist(), history.stock[last].tolist(), strict=True)
    return {history.ids[series]: stock for series, stock in stocks}


def _solvable(job: tuple[Fit, dict[str, Any], float]) -> Parameters:
    """Checked here, since one set that cannot be solved would stop `serve` for all."""
    fit, fields, list_price = job
    if rules := fields.get("rules"):
        fields.setdefault("review_every", 1)
        if "percent_off" in rules["ladder"]:
            ladder = {"list_price": list_price} | rules["ladder"]
            fields["rules"] = rules | {"ladder": ladder}
        # The fit's limit stands in for a ladder's top rung, and must not cut a real ladder short.
        fields.setdefault("max_price", None)
    parameters = fit.to_parameters(**fields)
    diagnose(parameters)
    return parameters


def config_text(sets: Mapping[str, Parameters], time_unit: str | None) -> bytes:
    heading = (
        "# Fitted by `sellthrough calibrate`. t = 0 is the end of each series' sales.\n"
        f"# The time unit is one {time_unit or 'row of the sales file'}.\n"
    )
    document = {"parameter_sets": {name: _fields(each) for name, each in sets.items()}}
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, default_flow_style=None)
    if len(content := (heading + text).encode()) > MAX_CONFIG_BYTES:
        detail = f"a config may have {MAX_CONFIG_BYTES // 2**20} MiB: split the sales file"
        raise InputError(detail, "output")
    return content


def _fields(parameters: Parameters) -> dict[str, Any]:
    # The curve's kind is a default too, but the file needs it.
    demand = parameters.demand.model_dump(mode="json")
    return parameters.model_dump(mode="json", exclude_defaults=True) | {"demand": demand}
