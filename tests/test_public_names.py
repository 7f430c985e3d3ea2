"""The names that users' programs rely on. The list may grow, but no name may leave it."""

import inspect
from pathlib import Path

import typer.main
import yaml
from pydantic import BaseModel

import sellthrough
from sellthrough_service.cli import app

HERE = Path(__file__).parent
METHODS = "Policy.price", "Policy.value", "Parameters.replace", "Fit.to_parameters"


def arguments(name, function):
    """With the position of each that has one, and a mark on those that are required."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        position = f"{place}:" if argument.kind == argument.POSITIONAL_OR_KEYWORD else ""
        if argument.name != "self" and argument.kind != argument.VAR_KEYWORD:
            yield f"{name}({position}{argument.name}{'!' * (argument.default is argument.empty)})"


def library():
    for name in sellthrough.__all__:
        found = getattr(sellthrough, name)
        yield name
        if inspect.isfunction(found) or found is sellthrough.History:
            yield from arguments(name, found)
        elif issubclass(found, BaseModel):
            yield from (f"{name}.{field}" for field in found.model_fields)
    for name in METHODS:
        owner, method = name.split(".")
        yield from arguments(name, getattr(getattr(sellthrough, owner), method))


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        for option in command.params:
            spellings = filter(None, [*option.opts, option.envvar])
            yield from (f"{name} {spelling}" for spelling in spellings)


def api():
    document = yaml.safe_load((HERE.parent / "openapi.yaml").read_bytes())
    for url, methods in document["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {url}"
            yield f"{route} as {operation['operationId']}"
            yield from (f"{route} ?{one['name']}" for one in operation.get("parameters", []))
    # Generated clients name their classes after the schemas.
    for name, schema in document["components"]["schemas"].items():
        yield f"{name}: {' '.join(sorted(schema.get('properties', [])))}"


def names():
    return [*library(), *commands(), *api()]


def test_the_public_names_are_those_listed():
    assert names() == (HERE / "public_names.txt").read_text(encoding="utf-8").splitlines()
