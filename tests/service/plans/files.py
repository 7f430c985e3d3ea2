"""The example shop's files, and ways to cut them up."""

import csv
import io

from sellthrough_service.plans.example import ExampleShop

SHOP = ExampleShop(styles=9)
RULES = {"ladder": {"percent_off": [0, 20, 30, 40, 50]}, "markdown_only": True}
OPTIONS = "--ends 2027-02-28 --percent-off 0,20,30,40,50 --markdown-only"


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def csv_of(rows, *columns):
    text = io.StringIO(newline="")
    writer = csv.DictWriter(text, columns or rows[0], extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def product_list(rows, by_store=True):
    """As of the last week."""
    found = {}
    for row in rows:
        if row["Week"] == rows[-1]["Week"]:
            key = row["SKU"], row["Store"] * by_store
            stock = int(row["Stock"]) + found.get(key, {"Stock": 0})["Stock"]
            found[key] = row | {"List price": row["Price"], "Stock": stock}
    return list(found.values())


def shopify(rows):
    """A merchant's product export, with a picture's row and a description of several lines."""
    lines = []
    for row in product_list(rows, by_store=False):
        is_first = row["Size"] == "XS"
        line = {
            "Handle": row["Style"],
            "Title": row["Style"] * is_first,
            "Body (HTML)": '<p>Warm, "soft"\nand =light</p>' * is_first,
            "Type": row["Category"] * is_first,
            "Option1 Value": row["Size"],
            "Variant SKU": row["SKU"],
            "Variant Inventory Qty": row["Stock"],
            "Variant Price": row["Price"],
            "Variant Compare At Price": "",
            "Variant Barcode": "0012345678905",
        }
        lines += [line, *[dict.fromkeys(line, "") | {"Handle": row["Style"]}] * is_first]
    return lines


def prices(answer):
    return {item["series"]: item["price"] for item in answer["items"]}
