"""What each mishap costs a shop that follows every decision, beside the same season without it."""

import numpy as np
import pytest

from tests.service.answers import codes
from tests.service.products.seasons import WEEKS, counted, fifty_back, play, reported, weekend_at_20

FEW = 4
MANY = 60
ALWAYS = range(WEEKS)
# These change no price at all.
HARMLESS = {
    "a cent low": reported(ALWAYS, price=lambda price: price - 0.01),
    "an average 0.9% low": reported(ALWAYS, price=lambda price: price * 0.991),
    "daily counts": counted(range(24, 169, 24)),
    "without VAT at 25%": reported(ALWAYS, price=lambda price: price / 1.25),
    "without VAT at 20%": reported(ALWAYS, price=lambda price: price / 1.2),
    "without VAT at 7%": reported(ALWAYS, price=lambda price: price / 1.07),
}
# The shop never corrects these, and still must lose little.
SLIPS = {
    "stock ten times too large": reported([3], stock=lambda stock: stock * 10),
    "stock ten times too small": reported([3], stock=lambda stock: stock // 10),
    "a tenth of the price": reported([3], price=lambda price: price / 10),
    "a price of 0": reported([3], price=lambda price: 0),
}
# These change the season itself, so each is set against the same one reported in full.
UNTOLD = {
    "a weekend at 20": (weekend_at_20(), weekend_at_20(promotion=True)),
    "50 units back": (fifty_back(), fifty_back(received=50)),
}


def prices(season):
    return [decision["price"] for decision in season.decisions]


def cost(seasons, clean):
    return 1 - sum(one.revenue for one in seasons) / sum(one.revenue for one in clean)


def is_warned(season, clean):
    """No later than the first decision whose price differs from the clean season's."""
    for one, other in zip(season.decisions, clean.decisions, strict=False):
        if set(codes(one)) - set(codes(other)):
            return True
        if one["price"] != other["price"]:
            break
    return False


@pytest.fixture(scope="module")
def clean(client):
    return play(client, FEW)


@pytest.mark.parametrize("mishap", ["a cent low", "daily counts", "without VAT at 20%"])
def test_how_a_shop_reports_changes_no_price(client, clean, mishap):
    seasons = play(client, FEW, HARMLESS[mishap])
    assert list(map(prices, seasons)) == list(map(prices, clean))


@pytest.mark.slow
def test_each_mishap_costs_little_or_is_warned_of(client):
    clean = play(client, MANY)
    mishaps = {name: (trade, None) for name, trade in (HARMLESS | SLIPS).items()} | UNTOLD
    for name, (trade, told) in mishaps.items():
        seasons = play(client, MANY, trade)
        twins = play(client, MANY, told) if told else clean
        pairs = zip(seasons, twins, strict=True)
        silent = [cost([one], [twin]) for one, twin in pairs if not is_warned(one, twin)]
        print(
            f"{name}: costs {cost(seasons, twins):.2%}. {len(silent)} seasons have no warning, "
            f"and lose {np.mean(silent or 0):.2%}, or at worst {max(silent, default=0):.2%}."
        )
        assert np.mean(silent or 0) <= 0.02, name
        if name in HARMLESS:
            assert list(map(prices, seasons)) == list(map(prices, clean)), name
        if name in SLIPS:
            assert cost(seasons, clean) <= 0.02, name


@pytest.mark.slow
def test_hourly_counts_give_the_prices_of_weekly_ones(client, clean):
    seasons = play(client, FEW, counted(range(1, 169)))
    assert list(map(prices, seasons)) == list(map(prices, clean))
    assert {code for one in seasons for made in one.decisions for code in codes(made)} <= {
        "large_move"
    }


@pytest.mark.slow
def test_clean_seasons_are_rarely_held_back(client):
    decisions = [made for season in play(client, 300) for made in season.decisions]
    held = np.mean([made["held_back"] for made in decisions])
    flagged = np.mean([bool(made["warnings"]) for made in decisions])
    print(f"Of {len(decisions):,} decisions, {held:.2%} are held back and {flagged:.2%} warn.")
    assert held < 0.01
    assert flagged < 0.1
