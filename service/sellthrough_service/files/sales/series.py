"""Which series each row belongs to, and which member of it.

The rows of a series share a price. So a column that splits them into groups with different prices
must tell series apart, and one that splits them at the same price tells members apart.
"""

import re
import unicodedata
from collections.abc import Collection, Sequence

import numpy as np

from sellthrough import InputError
from sellthrough.fields import Array, Indices
from sellthrough.history.groups import Labels, firsts, group, repeats
from sellthrough_service.files.options import DatedOptions
from sellthrough_service.files.sales.price_gaps import share_with_gaps
from sellthrough_service.files.source import Source, listed, some_groups
from sellthrough_service.files.tables.column import Column, as_text
from sellthrough_service.files.tables.numbers import FLAGS
from sellthrough_service.files.words.headings import Role

_ROUNDED = re.compile(r"\d[.,]\d{1,6}E\+\d\d", re.IGNORECASE)
_NAMING: tuple[Role, ...] = ("code", "name", "brand")
_A_FEW = 0.2


class Naming:
    """The columns that name the series and their members. `parts` may be cut short, as sku:9."""

    def __init__(self, source: Source, options: DatedOptions, members: Sequence[str] = ()) -> None:
        self._source = source
        self._table = source.table
        self._is_given = bool(options.series)
        self._are_members_given = bool(members)
        self.parts = [name for name in options.series if not source.is_waived(name)]
        self.members = [
            source.table.heading(name, "member") for name in members if not source.is_waived(name)
        ]
        self._shown: list[str] = []
        self._is_style = False
        source.used.update(self.members)
        for part in self.parts:
            heading, length = self._cut(part)
            if length is None:
                source.use(heading)

    def find_product(self, *, as_range: bool) -> None:
        source = self._source
        self._is_style = any(source.meanings[name].role == "style" for name in self.headings())
        if self._is_given:
            return
        # In a range, a name beside a size is a style's, and the code that size's.
        is_sized = as_range and bool(source.having("size"))
        roles: tuple[Role, ...] = (
            ("style", "name", "code") if is_sized else ("style", "code", "name")
        )
        for role in roles:
            if found := [name for name in source.having(role) if self._names_things(name)]:
                finest, *others = sorted(found, key=lambda name: -self._column(name).size)
                lasting = [one for one in others if self._is_renamed(self.codes(one), finest)]
                self.parts = [source.use(lasting[0] if lasting else finest)]
                self._is_style = role == "style" or is_sized
                self._fill_from_names(self.parts[0])
                return
        for name in filter(self._is_rounded, source.having("code", None)):
            self._table.ask(
                f"a spreadsheet has rounded the codes in column {name!r}, so products may be "
                "merged: export them as text, or name the columns that tell products apart",
                "series",
            )

    def headings(self) -> list[str]:
        return [self._cut(part)[0] for part in self.parts]

    def codes(self, *more: str) -> Indices:
        keys = [self._labels(part).codes for part in (*self.parts, *more)]
        return group(*keys or [np.zeros(len(self._table), np.int8)])

    def refine(self, price: Array, *, as_range: bool, settled: Collection[str] = ()) -> None:
        """Give every column that splits the series further its place."""
        source = self._source
        for role in ("size", "colour", *_NAMING, "style", "store", "place"):
            for name in source.having(role):
                if not self._names_things(name):
                    continue
                is_series = not self._is_given and (
                    (role == "store" and not as_range) or (role in _NAMING and not self._is_style)
                )
                self._place(name, price, is_series=is_series, as_range=as_range)
        if not source.is_known_layout:
            self._weigh_the_rest(price, settled)

    def labels(self) -> tuple[Labels, Labels]:
        """Of the series, such as 2-11 for store 2 and brand 11, and of their members."""
        if not self._is_given:
            self.parts = [
                name for name in self._table.header if name in {*self.parts, *self._shown}
            ]
        for part in self.parts:
            self._warn_of_twins(part)
        return self._joined(self.parts, "all", "series"), self._joined(self.members, "", "member")

    def _place(self, name: str, price: Array, *, is_series: bool, as_range: bool) -> None:
        meaning, whole_series = self._source.meanings[name], self.codes()
        if self.codes(name).max() == whole_series.max():  # It splits nothing.
            if meaning.is_sure and is_series and not (as_range or self._source.is_known_layout):
                self._shown.append(self._source.use(name))  # Stored sets go by such names.
        elif self._is_a_count(name):
            return
        elif (
            meaning.role == "name" and self._has_product() and self._is_renamed(whole_series, name)
        ):
            self._table.warn(
                "renamed", f"Column {name!r} changes within a series, which stays one."
            )
        elif is_series or ((share := self._dearer(name, price)) > _A_FEW and not self._is_given):
            self.parts.append(self._source.use(name))
        else:
            if share:
                self._warn_of_averages(name)
            if not self._are_members_given and (not self.members or self._splits_members(name)):
                self.members.append(self._source.use(name))

    def _splits_members(self, name: str) -> bool:
        return bool(self.codes(*self.members, name).max() > self.codes(*self.members).max())

    def _weigh_the_rest(self, price: Array, settled: Collection[str]) -> None:
        """Columns whose headings say nothing, or nothing to the point."""
        source = self._source
        rest = [
            name for name in source.having(None, "category", "other") if self._could_label(name)
        ]
        slots = self._table.carried["slot"]
        if not (rest and repeats(group(self.codes(*self.members), slots)).any()):
            return
        for name in sorted(rest, key=lambda name: -self._column(name).size):
            if name in settled or self._is_a_flag(name) or not (share := self._dearer(name, price)):
                continue
            if self._is_given or share <= _A_FEW:
                self._warn_of_averages(name)
            elif not source.meanings[name].role and not self._has_product():
                self.parts.append(source.use(name))
                self._table.warn(
                    "series_inferred",
                    f"Column {name!r} has its own prices for each value, so it names the series.",
                )
            else:
                values = listed(self._column(name).values())
                self._table.ask(
                    f"column {name!r} splits the rows into groups with different prices "
                    f"({values}): name each column that tells series apart, or keep one with where",
                    "series",
                )
        if not self._are_members_given:
            self._find_members(
                [name for name in rest if name not in source.used and not self._is_a_flag(name)]
            )

    def _find_members(self, candidates: list[str]) -> None:
        """Those that make each row the only one of its member and time, in a nearly full grid."""
        moments = self._table.carried["moment"]

        def is_grid(names: list[str]) -> bool:
            shelves = self.codes(*self.members, *names)
            return bool(repeats(group(shelves, moments)).mean() < 0.01)

        if not candidates or is_grid([]) or not is_grid(candidates):
            return
        for name in sorted(candidates, key=lambda name: -self._column(name).size):
            if is_grid(rest := [other for other in candidates if other != name]):
                candidates = rest
        shelves = self.codes(*self.members, *candidates).max() + 1
        fullness = len(moments) / (shelves * (group(moments).max() + 1))
        if fullness < (0.1 if self._source.having("stock") else 0.5):
            return
        if len(candidates) == 1 and not (self._is_given or self.parts or self.members):
            detail = (
                f"column {candidates[0]!r} seems to tell series apart: name every column that does"
            )
            self._table.ask(f"{detail}, or name it as a member to add its rows up", "series")
        self.members += map(self._source.use, candidates)

    def _dearer(self, name: str, price: Array) -> float:
        """The share of series in which this column's groups have lasting differences in price."""
        series = self.codes()
        rows = some_groups(series)
        slots, parts = self._table.carried["slot"], self._labels(name).codes
        return share_with_gaps(series[rows], slots[rows], parts[rows], price[rows])

    def _is_a_count(self, name: str) -> bool:
        """Such as Stores selling, whose numbers hardly recur within a series."""
        if self._source.meanings[name].is_sure or not self._column(name).is_numeric:
            return False
        slots = self._table.carried["slot"]
        return bool(slots.max() > 5 and len(slots) < 2 * (self.codes(name).max() + 1))

    def _is_renamed(self, series: Indices, name: str) -> bool:
        """Whether the names within each series follow one another in time."""
        slot = group(series, self._table.carried["slot"])
        names = self._labels(name).codes
        named = group(series, names)
        changes = np.diff(named[np.lexsort((names, slot))]) != 0
        is_mixed = np.bincount(slot[firsts(group(slot, names))]) > 1
        return bool(is_mixed.mean() < 0.15 and changes.sum() < 2 * (named.max() + 1))

    def _names_things(self, name: str) -> bool:
        """A column that is different on every row, or on every day, names no product."""
        column, slots = self._column(name), self._table.carried["slot"]
        if self._is_rounded(name):
            return False
        if len(slots) < 8 or np.ptp(slots) == 0:
            return True
        rows = some_groups(column.codes)
        codes = group(column.codes[rows])
        days_each = (group(codes, slots[rows]).max() + 1) / (codes.max() + 1)
        return bool(days_each > (1.05 if self._source.meanings[name].is_sure else 1.3))

    def _could_label(self, name: str) -> bool:
        column = self._column(name)
        is_a_measure = column.is_numeric and (
            column.size > len(self._table) / 3
            or any(not as_text(c).isdecimal() for c in column.sample)
        )
        return (
            column.size > 1
            and not is_a_measure
            and self._table.header.count(name) == 1
            and self._names_things(name)
        )

    def _is_a_flag(self, name: str) -> bool:
        """Such as a promotion's, whose lower price is the point."""
        return all(
            text.casefold() in (*FLAGS, "0", "1", "") for text in self._column(name).values()
        )

    def _is_rounded(self, name: str) -> bool:
        return any(_ROUNDED.fullmatch(as_text(cell)) for cell in self._column(name).sample)

    def _has_product(self) -> bool:
        return any(
            self._source.meanings[name].role not in ("store", "place") for name in self.headings()
        )

    def _fill_from_names(self, name: str) -> None:
        """A product with no code goes by its name."""
        column = self._column(name)
        for other in self._source.having("code", "name") if column.blank.any() else ():
            named = self._column(other)
            codes = np.where(
                column.blank, named.codes.astype(np.int64) + len(column.cells), column.codes
            )
            column = Column(name, column.cells + named.cells, codes, column.rows)
            self._table.put(column)

    def _warn_of_twins(self, part: str) -> None:
        labels, seen = self._labels(part), dict[str, str]()
        for code in np.flatnonzero(np.bincount(labels.codes)).tolist():
            name = labels.names[code]
            twin = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
            if twin != name:
                detail = f"{listed([twin, name])} under {part!r} are kept apart."
                self._table.warn("names_alike", f"{detail} If they are one, spell them alike.")
                return

    def _warn_of_averages(self, name: str) -> None:
        detail = f"Within a series, prices differ by {name!r}, and were averaged."
        self._table.warn("prices_averaged", f"{detail} To price them apart, add it to the series.")

    def _joined(self, parts: list[str], default: str, option: str) -> Labels:
        if not parts:
            return Labels([default], np.zeros(len(self._table), np.int64))
        labels = [self._labels(part) for part in parts]
        codes = group(*(label.codes for label in labels))
        rows = firsts(codes)
        order = rows.argsort()
        columns = (np.array(label.names, object)[label.codes[rows[order]]] for label in labels)
        names = [
            "-".join(filter(None, each) if "" in each else each)
            for each in zip(*columns, strict=True)
        ]
        if len(set(names)) < len(names):
            raise InputError("two of them get one name when these columns are joined by -", option)
        return Labels(names, order.argsort()[codes])

    def _labels(self, part: str) -> Labels:
        heading, length = self._cut(part)
        labels = self._column(heading).labels
        if length is None:
            return labels
        short = Labels.of([name[:length] for name in labels.names])
        return Labels(short.names, short.codes[labels.codes])

    def _cut(self, part: str) -> tuple[str, int | None]:
        """The heading, and how many of its cells' characters count."""
        heading, _, length = part.rpartition(":")
        if heading and length.isdecimal() and int(length) and part not in self._table.header:
            return self._table.heading(heading, "series"), int(length)
        return self._table.heading(part, "series"), None

    def _column(self, name: str) -> Column:
        return self._source.column(name)
