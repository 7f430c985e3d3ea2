"""A model's fields in a URL's query, for a request whose body is a file.

A list of names repeats its key. Any other list, or an object, is JSON text.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import jiter
from pydantic import BaseModel

from sellthrough import InputError
from sellthrough_service.web.routing import M, validated

_JSON_TEXT = {"type": "string", "contentMediaType": "application/json"}


def as_parameters(model: type[BaseModel]) -> list[dict[str, Any]]:
    """For the OpenAPI document."""
    parameters = []
    for name, schema in _schemas(model).items():
        when = "With a file, as JSON text" if schema == _JSON_TEXT else "With a file"
        about = f"{when}. {model.model_fields[name].description}"
        parameters.append({"name": name, "in": "query", "description": about, "schema": schema})
    return parameters


def from_query(query: Mapping[str, list[str]], model: type[M]) -> M:
    schemas = _schemas(model)
    return validated({name: _value(name, query[name], schemas.get(name)) for name in query}, model)


def _value(name: str, texts: list[str], schema: dict[str, Any] | None) -> object:
    if not schema or schema["type"] == "array":
        return texts
    if len(texts) > 1:
        raise InputError("is repeated in the URL's query: send it once", name)
    if schema["type"] == "boolean" and texts[0].lower() in ("true", "false"):
        return texts[0].lower() == "true"
    if schema["type"] == "string" and schema != _JSON_TEXT:
        return texts[0]
    try:
        return jiter.from_json(texts[0].encode(), catch_duplicate_keys=True)
    except ValueError:
        wanted = {"string": "JSON text", "boolean": "true or false"}.get(
            schema["type"], "a number, such as 12 or 0.5"
        )
        raise InputError(f"must be {wanted}", name) from None


@cache
def _schemas(model: type[BaseModel]) -> dict[str, dict[str, Any]]:
    schemas = {}
    for name, field in model.model_json_schema()["properties"].items():
        schema = field.get("anyOf", [field])[0]  # a query has no null
        plain = {k: v for k, v in schema.items() if k not in ("title", "description", "default")}
        schemas[name] = _JSON_TEXT if "$ref" in schema.get("items", schema) else plain
    return schemas
