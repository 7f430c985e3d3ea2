"""Writes that depend on what is stored."""

from dataclasses import dataclass

from sellthrough_service.errors import PreconditionError


@dataclass(frozen=True)
class Condition:
    """What a caller believes is stored. `*` stands for any revision."""

    one_of: frozenset[str] | None = None
    none_of: frozenset[str] = frozenset()

    def check(self, revision: str | None) -> None:
        stored = {revision, "*"} if revision else set()
        if self.one_of is not None and not stored & self.one_of:
            raise PreconditionError("is not the revision that is stored: read it again", "If-Match")
        if stored & self.none_of:
            raise PreconditionError("this is already stored", "If-None-Match")
