"""Telling that two texts are the same word, however each is spelt."""

import re
import unicodedata
from functools import lru_cache

_UNIT = re.compile(r"\(.*?\)|\[.*?\]")
_FILLERS = frozenset(
    ["of", "per", "in", "de", "do", "da", "del", "di", "item", "eur", "usd", "gbp"]
)
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])")
# Letters with a stroke have no accent to drop.
_STROKED = str.maketrans({"ø": "o", "ł": "l", "ı": "i", "đ": "d", "æ": "ae"})


@lru_cache(4096)
def fold(text: str) -> str:
    """Without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text[:200].casefold()).translate(_STROKED)
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
    )


def gist(heading: str) -> str:
    """The same for `Unit price (EUR)`, `unit_price` and `UnitPrice`."""
    words = fold(_UNIT.sub(" ", heading[:200])).split()
    return "".join([word for word in words if word not in _FILLERS] or words)


class Words:
    """Words with commas between. A * at one end lets a word be part of a longer one there."""

    def __init__(self, listed: str) -> None:
        self._pattern = re.compile("|".join(_pattern(word.strip()) for word in listed.split(",")))

    def within(self, text: str) -> bool:
        return bool(self._pattern.search(_spaced(text)))

    def make_up(self, text: str) -> bool:
        """Whether the text has nothing else."""
        return self.within(text) and not self.removed_from(text)

    def removed_from(self, text: str) -> str:
        return " ".join(self._pattern.sub(" ", _spaced(text)).split())


def _spaced(text: str) -> str:
    return fold(_HUMPS.sub(" ", text[:200]))


def _pattern(word: str) -> str:
    plain = fold(word).replace(" ", " ?")
    if unicodedata.east_asian_width(word.lstrip("*")[0]) == "W":  # Such scripts have no spaces.
        return plain
    before = r"\b\w*" if word.startswith("*") else r"\b"
    return before + plain + (r"\w*" if word.endswith("*") else r"\b")
