"""A real `sellthrough serve` process, started once for each test process that asks for it."""

import pytest

pytest.register_assert_rewrite("tests.service.answers")

from tests.service.running import CACHE_MB, serving  # noqa: E402


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """It serves the built-in examples."""
    folder = tmp_path_factory.mktemp("server")
    with serving(folder, "--port", "0", "--cache-mb", str(CACHE_MB)) as running:
        running.wait_for("Application startup complete")
        yield running


@pytest.fixture(scope="session")
def client(server):
    with server.client() as session:
        yield session
