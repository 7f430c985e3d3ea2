"""A real `sellthrough serve` process, started once for each test process that asks for it."""

import pytest

pytest.register_assert_rewrite("tests.service.answers")

from tests.service.running import CACHE_MB, serving  # noqa: E402
from tests.service.storage.databases import source  # noqa: E402


@pytest.fixture(scope="session")
def databases(tmp_path_factory):
    with source(tmp_path_factory.mktemp("databases")) as found:
        yield found


@pytest.fixture(scope="session")
def database(databases):
    """The URL of the server's."""
    return databases.create()


@pytest.fixture(scope="session")
def server(tmp_path_factory, database):
    """It serves the built-in examples."""
    folder = tmp_path_factory.mktemp("server")
    options = "--port", "0", "--cache-mb", str(CACHE_MB), "--database", database
    with serving(folder, *options) as running:
        running.wait_for("The service is ready")
        yield running


@pytest.fixture(scope="session")
def client(server):
    with server.client() as session:
        yield session
