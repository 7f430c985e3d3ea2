"""The config file: named parameter sets in YAML."""

import re
from collections.abc import Hashable
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import Field, ValidationError

from sellthrough import Parameters
from sellthrough.errors import input_errors
from sellthrough.fields import Frozen
from sellthrough_service.errors import ConfigError

EXAMPLES = Path(__file__).with_name("examples.yaml")
MAX_CONFIG_BYTES = 16 * 2**20

# A name is one segment of a URL path, and appears in logs.
SetName = Annotated[
    str, Field(strict=True, min_length=1, max_length=200, pattern=r"^[^/\x00-\x1f\x7f]+$")
]


class _Config(Frozen):
    parameter_sets: dict[SetName, Parameters]


def load_sets(path: Path) -> dict[str, Parameters]:
    try:
        return _Config.model_validate(_read(path)).parameter_sets
    except ValidationError as error:
        first, *others = input_errors(error)
        more = f" (and {len(others)} more)" if others else ""
        raise ConfigError(f"{path}: {first}{more}") from None


def _read(path: Path) -> object:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_CONFIG_BYTES + 1)
        if len(content) > MAX_CONFIG_BYTES:
            raise ConfigError(f"{path}: is larger than the limit of 16 MiB")
        return yaml.load(content, _Loader) or {}
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ConfigError(f"{path}{line}: {error.problem}") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise ConfigError(f"{path}: is not readable YAML: {' '.join(str(error).split())}") from None


class _Loader(yaml.SafeLoader):
    """Reads numbers as people mean them, keeps keys as text, and refuses a repeated key."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode) or key.tag == "tag:yaml.org,2002:merge":
                continue
            if key.value in seen:
                raise yaml.MarkedYAMLError(None, None, f"{key.value!r} is repeated", key.start_mark)
            seen.add(key.value)
            key.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)

    def construct_number(self, node: yaml.ScalarNode) -> object:
        # YAML 1.1 would read 012 as ten and 1:30 as ninety.
        if re.fullmatch(r"[-+]?\d{1,15}", node.value):
            return int(node.value)
        try:
            return float(node.value)
        except ValueError:
            return node.value


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float",
    re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"),
    list("-+.0123456789"),
)
_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)
