"""`sellthrough price FILE`, from the file to the exit status."""

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import typer

from sellthrough_service.cli.chunks import Item, price_all, split
from sellthrough_service.cli.faults import FAILED, PARTLY_FAILED
from sellthrough_service.cli.inputs.products import COLUMNS, Products
from sellthrough_service.cli.inputs.reading import blaming, content_of
from sellthrough_service.cli.inputs.sets import Sets
from sellthrough_service.cli.options import given
from sellthrough_service.cli.outputs import prices, terminal
from sellthrough_service.cli.outputs.saving import deliver
from sellthrough_service.cli.outputs.spool import Spool
from sellthrough_service.cli.workers import Workers
from sellthrough_service.files import FileOptions, read_table
from sellthrough_service.files.limits import LOCAL
from sellthrough_service.pricing.cost import seconds_for


def price_file(
    path: Path,
    typed: Mapping[str, Any],
    defaults: Item,
    sets: Sets,
    output: Path | None,
    workers: Workers,
    *,
    as_json: bool,
) -> None:
    options = FileOptions(**given(**typed))
    with blaming(path):
        table = read_table(content_of(path), options, COLUMNS, keep_overlong=True, limits=LOCAL)
        products = Products(table, defaults, sets.named, options.where)
    terminal.warn(notice.detail for notice in table.warnings)
    write = prices.json_entry if as_json else prices.csv_entry
    with closing(Spool(table.row_numbers)) as spool:
        items = products.items(lambda index, error: spool.add({index: write(error)}))
        map = workers(seconds_for(products.sets_used, len(table)))
        with terminal.progress("Pricing") as advance:
            for entries in price_all(split(items, sets.named), write, map):
                spool.add(entries)
                advance(spool.done, len(table))
        texts = spool.texts()
        deliver(output, prices.json_file(texts) if as_json else prices.csv_file(table, texts))
    spool.report()
    if spool.failed:
        raise typer.Exit(FAILED if spool.failed == len(table) else PARTLY_FAILED)
