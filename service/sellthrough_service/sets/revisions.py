"""Revisions: short names for content, the same on every replica."""

import json
from collections.abc import Iterable
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple, Self

from sqlalchemy import Connection, select

from sellthrough import Parameters
from sellthrough_service.db.connecting import insert_if_new
from sellthrough_service.db.schema import parameter_revisions


def revision_of(text: str) -> str:
    return sha256(text.encode()).hexdigest()[:32]


class Revised(NamedTuple):
    """A parameter set as it is stored."""

    revision: str
    text: str

    @classmethod
    def of(cls, parameters: Parameters) -> Self:
        text = _text(parameters)
        return cls(revision_of(text), text)

    @property
    def parameters(self) -> Parameters:
        return _parsed(self.text)


def keep_revisions(connection: Connection, revised: Iterable[Revised]) -> None:
    # In one order, so that two writers cannot each wait for the other.
    if rows := [{"revision": one.revision, "parameters": one.text} for one in sorted(set(revised))]:
        connection.execute(insert_if_new(connection, parameter_revisions), rows)


def read_revision(connection: Connection, revision: str) -> Revised:
    query = select(parameter_revisions).where(parameter_revisions.c.revision == revision)
    return Revised(*connection.execute(query).one())


@lru_cache(maxsize=1024)
def _text(parameters: Parameters) -> str:
    # Without defaults, so that a field added in a later version changes no revision.
    given = {name for name, value in parameters if value != Parameters.model_fields[name].default}
    fields = parameters.model_dump(mode="json", include=given, exclude_none=True)
    return json.dumps(fields, sort_keys=True, separators=(",", ":"))


@lru_cache(maxsize=1024)
def _parsed(text: str) -> Parameters:
    return Parameters.model_validate(json.loads(text))
