"""A plan as it is stored, and what its rows come to."""

from typing import NamedTuple

from sqlalchemy import Connection

from sellthrough import InputError
from sellthrough_service.plans.sources import Sources
from sellthrough_service.plans.stored import packing
from sellthrough_service.plans.stored.arrivals import Expected, read_expected
from sellthrough_service.plans.stored.queries import Kept, read_plan
from sellthrough_service.plans.stored.terms import Kind


class Stored(NamedTuple):
    kept: Kept
    rows: dict[Kind, bytes]
    expected: Expected

    def sources(self) -> Sources:
        season = packing.unpack_season(self.rows["sales"])
        past = packing.unpack_season(self.rows["past"]) if "past" in self.rows else None
        if past and past.clock.unit not in (None, season.clock.unit):
            detail = f"was stored by the {past.clock.unit}, before the sales showed their period"
            raise InputError(f"{detail}: upload it again", "past")
        products = packing.unpack_products(self.rows.get("products"))
        return Sources.of(season, past, products, self.kept.memory.counted)


def read_stored(connection: Connection, name: str) -> Stored:
    kept, rows = read_plan(connection, name)
    return Stored(kept, rows, read_expected(connection, name, kept.now))
