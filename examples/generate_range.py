"""Writes the example range: a made-up shop's export for this season so far, and for last year's.

python examples/generate_range.py
"""

from pathlib import Path

from sellthrough_service.plans.example import ExampleShop

if __name__ == "__main__":
    shop = ExampleShop()
    folder = Path(__file__).parent
    (folder / "last-year.csv").write_bytes(shop.last_year())
    (folder / "this-season.csv").write_bytes(shop.this_season(range(5)))
