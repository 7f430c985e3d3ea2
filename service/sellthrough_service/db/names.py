"""The names that something new may be stored under."""

import re

from sqlalchemy import Column, Connection, select

from sellthrough import InputError

# The other control characters never get this far.
_CONTROLS = re.compile(r"[\x80-\x9f]")


def require_printable(connection: Connection, column: Column[str], name: str) -> None:
    """Unless it is stored already: 0.1.0 took such names, and they must go on working."""
    if _CONTROLS.search(name) and not connection.scalar(select(column).where(column == name)):
        raise InputError("send no control character in it", column.name)
