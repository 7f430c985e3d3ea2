"""How many decimals a currency's prices have.

The table is fixed here, so that no upgrade of another package changes a price. It follows what
shops charge (Unicode CLDR 48), which for a few currencies is coarser than ISO 4217.
"""

from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated

from pydantic import Field

Currency = Annotated[str, Field(strict=True, pattern="^[A-Z]{3}$")]

_UNUSUAL = {
    0: """ADP AFN ALL BIF BYR CLP COP DJF ESP GNF HUF IDR IQD IRR ISK ITL JPY KMF KPW KRW LAK LBP
        LUF MGA MGF MMK MRO PYG RWF SLL SOS STD SYP TMM TRL UGX UYI VND VUV XAF XOF XPF YER ZMK
        ZWD""",
    3: "BHD JOD KWD LYD OMR TND",
    4: "CLF UYW",
}
# Some versions of CLDR give these two decimals, so a stored ladder may have them.
ALSO_IN_HUNDREDTHS = frozenset({"COP", "HUF", "IDR"})
_DECIMALS = {code: decimals for decimals, codes in _UNUSUAL.items() for code in codes.split()}


def decimals_of(currency: str) -> int:
    return _DECIMALS.get(currency, 2)


def to_coins(price: float, decimals: int, rounding: str = ROUND_HALF_UP) -> float:
    # 15 digits drop the noise of binary arithmetic, which must not decide the direction.
    return float(Decimal(f"{price:.15g}").quantize(Decimal(1).scaleb(-decimals), rounding))
