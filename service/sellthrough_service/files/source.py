"""A table while it is being read: what each column may be, and which are spoken for."""

from collections.abc import Mapping, Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices
from sellthrough_service.files.tables.column import Column
from sellthrough_service.files.tables.table import Table
from sellthrough_service.files.words.headings import Meaning, Role, meaning_of

_SAMPLE = 30_000


class Source:
    def __init__(self, table: Table, meanings: Mapping[str, Meaning] | None = None) -> None:
        """`meanings` are those of a known layout, whose other columns are then not looked at."""
        self.table = table
        self.is_known_layout = meanings is not None
        self.meanings = {
            name: meaning_of(name) if meanings is None else meanings.get(name, Meaning("other"))
            for name in table.header
        }
        self.used: set[str] = set()

    def having(self, *roles: Role | None) -> list[str]:
        """The columns not yet used whose headings suggest one of these, and that hold something."""
        found = (name for name, meaning in self.meanings.items() if meaning.role in roles)
        return [name for name in found if name not in self.used and self.column(name).sample]

    def numeric(self, *roles: Role | None) -> list[str]:
        """The same, if they hold numbers. A heading that is sure is held to that."""
        found = self.having(*roles)
        return [
            name for name in found if self.meanings[name].is_sure or self.column(name).is_numeric
        ]

    def textual(self, *roles: Role | None) -> list[str]:
        return [name for name in self.having(*roles) if not self.column(name).is_numeric]

    def column(self, name: str) -> Column:
        if self.meanings[name].role in (None, "other"):  # Nobody minds if two share a heading.
            return self.table.columns[self.table.header.index(name)]
        return self.table.column(name)

    def named(self, name: str | None, option: str) -> str | None:
        """The column that an option names, which is then used. None if it names none."""
        if name is None or self.is_waived(name):
            return None
        heading = self.table.heading(name, option)
        if heading in self.used:
            raise InputError(f"column {name!r} is named for two purposes", option)
        return self.use(heading)

    def is_waived(self, name: str | None) -> bool:
        return name == "none" and name not in self.table.header

    def use(self, name: str) -> str:
        self.used.add(name)
        return name

    def one_of(self, names: Sequence[str], option: str) -> str | None:
        """Where two could be meant, the user is asked."""
        first = self.table.rough_numbers(names[0]) if len(names) > 1 else np.empty(0)
        if any(
            not np.array_equal(self.table.rough_numbers(name), first, True) for name in names[1:]
        ):
            self.table.ask(f"could be {' or '.join(map(repr, names))}: name one", option)
        return self.use(names[0]) if names else None

    def numbers(self, name: str, *, flags: bool = False) -> Array:
        try:
            return self.table.numbers(name, flags=flags)
        except InputError as error:
            is_asked = error.path and error.path in [one.path for one in self.table.questions]
            if not is_asked:
                self.table.ask(error.detail, *map(str, error.path))
            return self.table.rough_numbers(name)

    def missing(self, what: str, option: str) -> InputError:
        return InputError(f"name the column of {what}. {self.table.describe()}", option)


def listed(names: Sequence[object], most: int = 3) -> str:
    shown = ", ".join(repr(str(name)[:40]) for name in names[:most])
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")


def some_groups(codes: Indices) -> Indices:
    """Every row of some groups, from all over a large file. Its first rows may be of one week."""
    is_taken = np.zeros(int(codes.max()) + 1, bool)
    is_taken[codes[:: len(codes) // 3 + 1]] = True
    is_taken[:: len(codes) // _SAMPLE + 1] = True
    return np.flatnonzero(is_taken.take(codes))
