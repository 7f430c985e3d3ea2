"""Each kind of schema that breaks a Java or C# client, looked for in the whole document."""

import pytest
import yaml
from jsonschema import Draft202012Validator

from tests.service.answers import accepted
from tests.service.running import ROOT

DOCUMENT = yaml.safe_load((ROOT / "openapi.yaml").read_bytes())
MODELS = DOCUMENT["components"]["schemas"]
OPTIONAL = {
    f"{name}.{field}": schema
    for name, model in MODELS.items()
    for field, schema in model.get("properties", {}).items()
    if field not in model.get("required", ())
}


def visible(node):
    """Every part that a generator reads."""
    if isinstance(node, dict):
        yield node
        node = [value for key, value in node.items() if key not in ("else", "examples")]
    if isinstance(node, list):
        for part in node:
            yield from visible(part)


def test_the_only_unions_are_a_batchs_items():
    for schema in visible(DOCUMENT):
        assert "oneOf" not in schema
        branches = [branch for branch in schema.get("anyOf", ()) if branch != {"type": "null"}]
        assert len(branches) < 2 or {"$ref": "#/components/schemas/Failure"} in branches


def test_every_bound_fits_its_type_in_csharp():
    for schema in visible(DOCUMENT):
        small = schema.get("type") == "integer" and schema.get("format") != "int64"
        for key in ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"):
            assert abs(schema.get(key, 0)) < 2 ** (31 if small else 63), schema


def test_every_optional_enum_has_a_name():
    assert [name for name, s in OPTIONAL.items() if any("enum" in p for p in visible(s))] == []


def test_an_optional_list_or_map_may_be_null_or_empty():
    assert [name for name, s in OPTIONAL.items() if s.keys() & {"minItems", "minProperties"}] == []


def test_empty_strategies_are_the_default_ones(client):
    request = {"parameter_set": "paper", "paths": 10}
    empty = accepted(client.post("/simulate", json=request | {"strategies": []}))
    assert empty == accepted(client.post("/simulate", json=request))


@pytest.mark.parametrize(
    ("change", "is_valid"),
    [
        ({"rules": {"ladder": [1, 2]}, "risk": None}, True),
        ({"rules": {"ladder": {"min": 1, "max": 2, "step": 1}}}, True),
        ({"rules": {"ladder": {"min": 1}}}, False),
        ({"rules": {"ladder": "cheap"}}, False),
        ({"demand": {"kind": "table", "q1": 2, "q2": 1}}, False),
        ({"demand": {"kind": "linear", "q1": 1e101, "q2": 1}}, False),
    ],
)
def test_a_validator_still_sees_the_rules_that_generators_do_not(change, is_valid):
    validator = Draft202012Validator(DOCUMENT | {"$ref": "#/components/schemas/Parameters"})
    parameters = {"demand": {"kind": "linear", "q1": 2, "q2": 1}, "horizon": 1}
    assert validator.is_valid(parameters | change) == is_valid
