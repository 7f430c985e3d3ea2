"""The parameter sets that a command may use."""

from itertools import islice
from pathlib import Path
from typing import Any

from sellthrough import Dynamics, InputError, Parameters, World
from sellthrough_service.sets.config import EXAMPLES, load_sets

_LISTED = 8


class Sets:
    def __init__(self, config: Path | None) -> None:
        self.named = load_sets(config or EXAMPLES)
        self._source = config or "the built-in examples (no --config was given)"

    def choose(self, name: str | None, option: str = "parameter_set") -> tuple[str, Parameters]:
        """The set of that name, or the only one."""
        if name is None and len(self.named) == 1:
            [name] = self.named
        if name is None or name not in self.named:
            names = ", ".join(islice(self.named, _LISTED)) or "none"
            more = f" and {len(self.named) - _LISTED:,} more" if len(self.named) > _LISTED else ""
            fault = "name a set" if name is None else f"there is no set {name!r}"
            raise InputError(f"{fault}; the sets in {self._source}: {names}{more}", option)
        return name, self.named[name]

    def as_world(self, name: str, believed: Parameters) -> dict[str, Any]:
        """The fields of a `World` in which this set is the true one."""
        _, truth = self.choose(name, "world")
        if truth.horizon != believed.horizon:
            raise InputError(f"must have the horizon of --set, {believed.horizon:g}", "world")
        fields = {field: getattr(truth, field) for field in World.model_fields}
        # To a world, None would mean the believed season or dynamics, and not that there are none.
        plain = {"seasonality": (1,), "dynamics": Dynamics()}
        return fields | {
            name: fields[name] or none for name, none in plain.items() if getattr(believed, name)
        }
