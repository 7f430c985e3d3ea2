"""These tests stop and fill their databases, so each module has its own, of both kinds."""

from contextlib import contextmanager
from itertools import count

import pytest
import yaml

from tests.service.answers import CLEARANCE
from tests.service.running import serving
from tests.service.storage.databases import Files, cluster


@pytest.fixture(scope="module")
def postgres():
    with cluster() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def either_database(request, tmp_path):
    is_file = request.param == "sqlite"
    return (Files(tmp_path) if is_file else request.getfixturevalue("postgres")).create()


@pytest.fixture
def config(tmp_path):
    """One set, so that a start is quick."""
    path = tmp_path / "sets.yaml"
    path.write_text(yaml.safe_dump({"parameter_sets": {"clearance": CLEARANCE}}))
    return path


@pytest.fixture
def start(tmp_path, config):
    """Starts a server on a database."""
    numbers = count()

    @contextmanager
    def started(database):
        folder = tmp_path / f"server{next(numbers)}"
        folder.mkdir()
        with (
            serving(folder, "--port", "0", "--config", config, "--database", database) as server,
            server.client() as client,
        ):
            yield server, client

    return started
