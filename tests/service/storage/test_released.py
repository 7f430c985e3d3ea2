"""What each release stored, and the answers that it gave from that."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.service.answers import accepted
from tests.service.running import serving

RELEASES = sorted(Path(__file__).with_name("released").iterdir())


def holds(found, expected):
    """Answers may gain fields."""
    if isinstance(expected, dict):
        return all(holds(found[name], value) for name, value in expected.items())
    if isinstance(expected, list):
        return all(holds(*pair) for pair in zip(found, expected, strict=True))
    return found == expected


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_config_and_database_open_whole(release, tmp_path):
    with closing(sqlite3.connect(tmp_path / "shop.db")) as database:
        database.executescript((release / "database.sql").read_text(encoding="utf-8"))
    options = "--config", release / "sets.yaml", "--database", f"sqlite:///{tmp_path}/shop.db"
    with serving(tmp_path, "--port", "0", *options) as server, server.client() as client:
        for url, expected in json.loads((release / "answers.json").read_bytes()).items():
            assert holds(accepted(client.get(url)), expected), url
        (decision,) = accepted(client.get("/products/coat%2F7/decisions"))["items"]
        again = client.get(f"/products/coat%2F7/decisions/{decision['id']}/recomputed")
        assert accepted(again)["same_price"]
