"""One history, written in random ways, comes back or brings a question. Damage brings an error."""

import contextlib
import os
import random

import pandas as pd
import pytest

from sellthrough import InputError
from tests.service.files.saved import HEADER, ROWS, SAVERS, read
from tests.service.files.shop import TWO, assert_sold, till, totals

# More seeds make a longer search.
SEEDS = int(os.environ.get("FILE_SEEDS", "60"))
HEADINGS = {
    "when": ["date", "Order Date", "Datum", "Fecha de venta", "Päivä", "日付", "Booked"],
    "sku": ["sku", "Product", "Artikel-Nr.", "Référence", "商品", "Goods"],
    "price": ["price", "Unit Price (EUR)", "VK-Preis", "Prezzo", "単価"],
    "units": ["qty", "Items sold", "Menge", "Uds.", "Ilość", "数量"],
    "money": ["revenue", "Sales", "Umsatz", "Importe", "Line total", "Takings"],
    "stock": ["stock", "On hand", "Bestand", "Remaining Inventory", "Kvar"],
    "off": ["Discount %", "Rabatt in %", "Taux de remise"],
    "state": ["Status", "Order state", "Estado"],
    "row": ["id", "No", "Line"],
    "maker": ["Supplier", "Made by", "Colour"],
}


def disguised(truth, is_till, draw):
    def maybe():
        return draw.random() < 0.35

    rows = truth.copy()
    if is_till and maybe():
        lost = rows.sample(frac=0.2, random_state=0).assign(state="cancelled")
        rows = pd.concat([rows.assign(state="completed"), lost]).sort_values("when")
    if maybe():
        rows["money"] = (rows.price * rows.units).round(2)
    if "money" in rows and maybe():
        del rows["price"]
    elif maybe():
        full = rows.sku.map(TWO)
        rows = rows.assign(off=(100 - 100 * rows.price / full).round(), price=full)
    if not is_till and maybe():
        rows["stock"] = 5000 - rows.groupby("sku").units.cumsum() + rows.units * maybe()
    if maybe():
        rows["row"] = range(1, len(rows) + 1)
    if maybe():
        rows["maker"] = rows.sku.map({"TEE": "Navy", "MUG": "Stone"})
    if maybe():
        rows = rows.sort_values("sku", kind="stable")
    if maybe():
        rows = rows[::-1]
    form = draw.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y"]) + " %H:%M" * is_till
    rows["when"] = rows.when.dt.strftime(form)
    order = draw.sample(list(rows), len(rows.columns))
    return [[draw.choice(HEADINGS[name]) for name in order], *rows[order].to_numpy().tolist()]


def test_a_history_in_a_random_layout_comes_back_or_brings_a_question():
    asked = []
    for seed in range(SEEDS):
        draw = random.Random(seed)
        is_till = draw.random() < 0.5
        truth = till(TWO, days=24, rate=3, seed=seed) if is_till else totals(TWO, seed=seed)
        save = SAVERS[draw.choice(["csv", "csv", "gz", "xlsx", "xls", "parquet"])]
        rows = disguised(truth, is_till, draw)
        try:
            file = read(save(rows))
        except InputError as error:
            asked.append((seed, rows[0], error))
            continue
        print(seed, rows[:2], file.report)
        assert_sold(file, truth)
    assert all(fault.path for _, _, error in asked for fault in error.faults)
    assert len(asked) <= SEEDS / 10


@pytest.mark.parametrize("kind", SAVERS)
def test_damaged_bytes_are_read_or_refused(kind):
    whole, refused = SAVERS[kind]([HEADER, *ROWS]), 0
    for seed in range(SEEDS):
        draw, content = random.Random(seed), bytearray(whole)
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(content))
            content[at : at + draw.choice([1, 1, 1, 9])] = draw.randbytes(1)
        refused += 1
        with contextlib.suppress(InputError):
            read(bytes(content))
            refused -= 1
    assert refused
