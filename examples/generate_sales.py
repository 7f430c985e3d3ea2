"""Write sales.csv beside this script. Its sales are generated: no shop made them.

    python examples/generate_sales.py

Each product has a year of weekly sales from the model: exponential demand, a level that wanders,
and passing noise. Its price is drawn afresh every few weeks, whatever demand is doing.
"""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

# The list price, the weekly sales at that price, and the elasticity there.
PRODUCTS = {"coat": (80, 40, 2.5), "boots": (60, 55, 2.0), "scarf": (20, 120, 1.6)}
VOLATILITY, SALES_NOISE = 0.04, 0.12
DISCOUNTS = (0, 0.1, 0.2, 0.3, 0.4)
FIRST_WEEK, WEEKS, WEEKS_AT_A_PRICE = date(2025, 1, 6), 52, 2


def sales_csv(seed: int = 0) -> str:
    random = np.random.default_rng(seed)
    lines = ["Generated example: no shop made these sales", "date,product,price,sold"]
    for name, (list_price, rate, elasticity) in PRODUCTS.items():
        discounts = random.choice(DISCOUNTS, WEEKS // WEEKS_AT_A_PRICE).repeat(WEEKS_AT_A_PRICE)
        level = np.exp(np.cumsum(random.normal(-(VOLATILITY**2) / 2, VOLATILITY, WEEKS)))
        noise = random.lognormal(-(SALES_NOISE**2) / 2, SALES_NOISE, WEEKS)
        sold = rate * np.exp(elasticity * discounts) * level * noise
        for week in range(WEEKS):
            day, price = FIRST_WEEK + timedelta(weeks=week), list_price * (1 - discounts[week])
            lines.append(f"{day},{name},{price:.2f},{sold[week]:.0f}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("sales.csv").write_text(sales_csv(), encoding="utf-8")
