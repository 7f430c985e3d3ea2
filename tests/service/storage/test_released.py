"""What each release stored, and the answers that it gave from that."""

import json
import sqlite3
from contextlib import closing
from importlib.metadata import version
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import create_engine, insert, inspect, select, text

from sellthrough_service import db
from sellthrough_service.db.connecting import read_url
from sellthrough_service.db.schema import metadata
from sellthrough_service.db.upgrade import VERSION_TABLE
from tests.service.answers import accepted
from tests.service.plans.kept import finished
from tests.service.products.shop import created
from tests.service.running import serving
from tests.service.storage.databases import ON_POSTGRES

MIGRATIONS = Path(db.__file__).with_name("migrations")
RELEASES = sorted(Path(__file__).with_name("released").iterdir())


def holds(found, expected):
    """Answers may gain fields."""
    if isinstance(expected, dict):
        return all(holds(found[name], value) for name, value in expected.items())
    if isinstance(expected, list):
        return all(holds(*pair) for pair in zip(found, expected, strict=True))
    return found == expected


def restore(release, url):
    """The release's own schema, with its rows. They are kept as SQLite wrote them."""
    source = create_engine("sqlite://")
    source.raw_connection().executescript((release / "database.sql").read_text(encoding="utf-8"))
    target = create_engine(read_url(url))
    with source.connect() as old, target.begin() as new:
        config = Config(attributes={"connection": new, "version_table": VERSION_TABLE})
        config.set_main_option("script_location", str(MIGRATIONS))
        command.upgrade(config, old.scalar(text(f"SELECT * FROM {VERSION_TABLE}")))
        for table in metadata.sorted_tables:
            if inspect(old).has_table(table.name):
                columns = [table.c[one["name"]] for one in inspect(old).get_columns(table.name)]
                for row in old.execute(select(*columns)).mappings():
                    new.execute(insert(table).values(row))
    source.dispose()
    target.dispose()


def goes_on(client, plan):
    """A plan's log can be checked, and its stored rows give a new run."""
    url = f"/plans/{plan['name']}"
    old = f"{url}/runs/{plan['latest_run']}"
    stock = {one["series"]: one["stock"] for one in accepted(client.get(f"{old}/items"))["items"]}
    assert stock
    for series in stock:
        again = accepted(client.get(f"{old}/item/recomputed", params={"series": series}))
        assert again["same_price"]
    terms = {name: plan[name] for name in ("rules", "ends_at", "timezone", "currency", "holdout")}
    accepted(client.put(url, json=terms | {"salvage_share": 0.1}))
    run = finished(client, url, client.post(f"{url}/runs").json())
    assert run["id"] != plan["latest_run"]
    items = accepted(client.get(f"{url}/runs/{run['id']}/items"))["items"]
    assert {one["series"]: one["stock"] for one in items} == stock


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_releases_config_and_database_open_whole(release, databases, tmp_path):
    url = databases.create()
    if ON_POSTGRES:
        restore(release, url)
    else:
        with closing(sqlite3.connect(read_url(url).database)) as database:
            database.executescript((release / "database.sql").read_text(encoding="utf-8"))
    options = "--config", release / "sets.yaml", "--database", url
    with serving(tmp_path, "--port", "0", *options) as server, server.client() as client:
        for url, expected in json.loads((release / "answers.json").read_bytes()).items():
            assert holds(accepted(client.get(url)), expected), url
        (decision,) = accepted(client.get("/products/coat%2F7/decisions"))["items"]
        again = accepted(client.get(f"/products/coat%2F7/decisions/{decision['id']}/recomputed"))
        assert again["same_price"]
        assert again["same_version"] == (release.name == version("sellthrough"))
        count = {"at": "2026-10-26T00:00", "stock": 800, "price": decision["price"]}
        created(client.post("/products/coat%2F7/observations", json=count))
        later = accepted(client.post("/products/coat%2F7/decisions", json={"at": count["at"]}))
        assert accepted(client.get("/products/coat%2F7"))["latest_decision"] == later
        for plan in accepted(client.get("/plans"))["items"]:
            goes_on(client, plan)
