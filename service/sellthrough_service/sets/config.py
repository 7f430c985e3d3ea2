"""The config file: named parameter sets in YAML."""

import logging
import re
from collections.abc import Hashable
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import yaml
from pydantic import Field, ValidationError

from sellthrough import InputError, Parameters
from sellthrough.errors import as_input_error
from sellthrough.fields import Frozen
from sellthrough_service.errors import ConfigError
from sellthrough_service.files.tables.encoding import find_encoding

EXAMPLES = Path(__file__).with_name("examples.yaml")
MAX_CONFIG_BYTES = 16 * 2**20
# Outside a comment, a space that looks plain and is not, as pasting from a web page leaves.
_ODD_SPACE = re.compile(r"^[^#\n]*?[^\S \r\n]", re.MULTILINE)

# A name is one segment of a URL path, and appears in logs.
SetName = Annotated[
    str, Field(strict=True, min_length=1, max_length=200, pattern=r"^[^/\x00-\x1f\x7f]+$")
]


class _Config(Frozen):
    parameter_sets: dict[SetName, Parameters]


def load_sets(path: Path) -> dict[str, Parameters]:
    text = _read(path)
    try:
        return _Config.model_validate(yaml.load(text, _Loader) or {}).parameter_sets
    except ValidationError as error:
        fault = f": {_first_fault(error)}"
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        fault = f"{line}: {error.problem}"
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        fault = f": is not readable YAML: {' '.join(str(error).split())}"
    if unseen := _ODD_SPACE.search(text):
        number = text.count("\n", 0, unseen.end()) + 1
        fault += f". Line {number} has a tab or a special space, where YAML needs a plain one"
    raise ConfigError(f"{path}{fault}")


def _read(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_CONFIG_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}") from None
    if len(content) > MAX_CONFIG_BYTES:
        raise ConfigError(f"{path}: is larger than the limit of {MAX_CONFIG_BYTES // 2**20} MiB")
    try:
        encoding, doubts = find_encoding(content)
    except InputError as error:
        raise ConfigError(f"{path}: {error.detail}") from None
    for doubt in doubts:
        logging.getLogger(__name__).warning("%s: %s", path, doubt.detail)
    return content.decode(encoding)


def _first_fault(error: ValidationError) -> str:
    first, *others = as_input_error(error).faults
    cause = error.errors()[0] if first.path else None
    if cause and cause["type"] in ("float_type", "int_type") and isinstance(cause["input"], str):
        advice = "write a number such as 1500.5, with no quotes, unit or comma"
        first = InputError(f"{cause['input'][:40]!r} is text: {advice}", *first.path)
    return f"{first} (and {error.error_count() - 1} more)" if others else str(first)


if TYPE_CHECKING or not yaml.__with_libyaml__:
    _SafeLoader = yaml.SafeLoader
else:

    class _SafeLoader(yaml.composer.Composer, yaml.CSafeLoader):
        """libyaml's parser, but Python's composer: the one in C crashes on deep nesting."""

        def __init__(self, text):
            yaml.CSafeLoader.__init__(self, text)
            yaml.composer.Composer.__init__(self)


class _Loader(_SafeLoader):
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

    def construct_sequence(self, node: yaml.SequenceNode, deep: bool = False) -> list[Any]:
        # YAML would read [1,5, 0,8] as four numbers, and [1,000, 2,000] too.
        gaps = {
            after.start_mark.index - before.end_mark.index: after.start_mark
            for before, after in pairwise(node.value)
            if isinstance(after, yaml.ScalarNode) and after.start_mark.line == before.end_mark.line
        }
        if 1 in gaps and len(gaps) > 1:
            problem = (
                "a comma in this list may be part of a number: write numbers such as 1500.5, "
                "and put a space after every comma between them"
            )
            raise yaml.MarkedYAMLError(None, None, problem, gaps[1])
        return super().construct_sequence(node, deep)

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
