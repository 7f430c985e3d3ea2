"""The OpenAPI document, in the shapes that openapi-generator's Java and C# clients can handle.

What is sent and accepted stays the same. A rule that generators trip over moves under `else`,
where validators read it and generators do not look.
"""

from collections.abc import Iterator
from typing import Any

Schema = dict[str, Any]

_REF = "#/components/schemas/"
_NULL = {"type": "null"}
_FAILURE = {"$ref": f"{_REF}Failure"}
# C# writes a bound as an integer literal, and casts it to the field's type.
_LONG, _INT = 2**63, 2**31


def suit_generators(document: Schema) -> None:
    schemas: dict[str, Schema] = document["components"]["schemas"]
    for name, model in list(schemas.items()):
        for field, schema in model.get("properties", {}).items():
            if field not in model.get("required", ()):
                _name_enum(schema, name + _capitalised(field), schemas)
            for part in list(_parts(schema)):
                _recast_union(part, _capitalised(field), schemas)
                _fit_bounds(part)
    # Java tries a batch item's classes in the order of their names, and skips unknown fields. This
    # makes it give up on reading an answer as a failure.
    schemas["Failure"]["additionalProperties"] = {"$ref": f"{_REF}Problem"}
    # It repeats the request's seed, but has no bound to tell its size by.
    schemas["Simulation"]["properties"]["seed"]["format"] = "int64"
    document["components"]["schemas"] = dict(sorted(schemas.items()))


def _capitalised(field: str) -> str:
    return field.title().replace("_", "")


def _parts(schema: Schema) -> Iterator[Schema]:
    """A field's schema and all those within it, the innermost first."""
    within = schema.get("items"), schema.get("additionalProperties")
    for part in (*within, *schema.get("anyOf", ()), *schema.get("oneOf", ())):
        if isinstance(part, dict):
            yield from _parts(part)
    yield schema


def _unseen(rule: Schema) -> Schema:
    # With `then`, openapi-generator would give up on the whole schema.
    return {"if": False, "else": rule}


def _name_enum(schema: Schema, name: str, schemas: dict[str, Schema]) -> None:
    """C# can leave an enum out only if it has a name. This is the one Python's generator gives."""
    for part in schema.get("anyOf", [schema]):
        if "enum" in part:
            schemas[name] = {"type": part.pop("type"), "enum": part.pop("enum")}
            part.pop("title", None)
            part["$ref"] = _REF + name


def _fit_bounds(schema: Schema) -> None:
    if schema.get("maximum", 0) >= _LONG:
        schema |= _unseen({key: schema.pop(key) for key in ("minimum", "maximum") if key in schema})
    elif schema.get("type") == "integer" and schema.get("maximum", 0) >= _INT:
        schema["format"] = "int64"


def _recast_union(schema: Schema, name: str, schemas: dict[str, Schema]) -> None:
    key = "oneOf" if "oneOf" in schema else "anyOf"
    branches = [branch for branch in schema.get(key, ()) if branch != _NULL]
    # A union that may be null is nested in another, which is left with an untyped branch.
    if len(branches) < 2 and all(b.keys() & {"type", "$ref"} for b in branches):
        return
    if _FAILURE in branches:
        return
    rule = {key: schema.pop(key)}
    schema.pop("discriminator", None)
    if all("$ref" in branch for branch in branches):
        # A field has one model wherever it appears, so that a fitted curve can be sent back.
        known = schemas.get(name, {}).get("else", {}).get("oneOf", [])
        schemas[name] = _merged(known + [b for b in branches if b not in known], schemas)
        named = {"$ref": _REF + name}
        schema |= {"anyOf": [named, dict(_NULL)]} if _NULL in rule[key] else named
    else:
        # Neither language has a type for "a list or an object", so the value is left untyped.
        schema |= _unseen(rule)
        if _NULL in rule[key]:
            # Without this, C# refuses to read a null.
            schema["x-nullable"] = True


def _merged(branches: list[Schema], schemas: dict[str, Schema]) -> Schema:
    """One model with every branch's fields: C# writes a union as {}, and Java can't read it."""
    models = {name: schemas[name] for name in (b["$ref"].removeprefix(_REF) for b in branches)}
    forms = "; ".join(f"{name} ({', '.join(m['properties'])})" for name, m in models.items())
    fields: dict[str, Schema] = {}
    for model in models.values():
        for field, schema in model["properties"].items():
            merged = fields.setdefault(field, {"type": schema["type"]})
            if words := schema.get("enum") or ("const" in schema and [schema["const"]]):
                merged["enum"] = list(dict.fromkeys(merged.get("enum", []) + words))
            if "items" in schema:
                # Java sends a list that cannot be null as [], even when it is not set.
                merged |= {"type": ["array", "null"], "items": {"type": schema["items"]["type"]}}
    return {
        "type": "object",
        "description": f"Set the fields of one of these: {forms}.",
        "properties": fields,
        "required": [f for f in fields if all(f in m["required"] for m in models.values())],
        **_unseen({"oneOf": branches}),
    }
