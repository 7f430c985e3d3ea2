"""The SKUs behind a range's series and members, by which other files know them."""

from typing import NamedTuple

import numpy as np

from sellthrough.history.groups import Labels, firsts, group
from sellthrough_service.files.source import Source
from sellthrough_service.files.words.spelling import Words

_SKU = Words("sku*")


class Tag(NamedTuple):
    series: str
    member: str
    sku: str
    store: str


def sku_column(source: Source) -> str | None:
    """The one that is called so, or else the finest code."""
    codes = [name for name, meaning in source.meanings.items() if meaning.role == "code"]
    filled = [name for name in codes if source.table.header.count(name) == 1]
    filled = [name for name in filled if source.column(name).sample]
    return max(filled, key=lambda name: (_SKU.within(name), source.column(name).size), default=None)


def tags_of(source: Source, series: Labels, members: Labels) -> list[Tag]:
    """Empty if the file has no codes."""
    heading = sku_column(source)
    if not heading or not (
        heading in source.used or source.meanings[heading].is_sure or _SKU.within(heading)
    ):
        return []
    stores = [
        name
        for name in source.meanings
        if name in source.used and source.meanings[name].role == "store"
    ]
    nowhere = Labels([""], np.zeros(len(series.codes), np.int8))
    store = source.column(stores[0]).labels if stores else nowhere
    columns = series, members, source.column(heading).labels, store
    rows = firsts(group(*(column.codes for column in columns[:3])))
    names = (np.array(column.names, object)[column.codes[rows]] for column in columns)
    return [tag for tag in map(Tag, *names) if tag.sku]
