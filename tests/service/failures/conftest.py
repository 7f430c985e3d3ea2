"""These tests stop and fill their databases, so each module has its own, of both kinds."""

import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import httpx
import pytest
import yaml

from tests.service.answers import CLEARANCE
from tests.service.running import Server, environment, serving
from tests.service.storage.databases import Files, cluster

RUNNING = r"running on (http://\S+) "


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


@pytest.fixture
def next_server(either_database, config, tmp_path):
    """Waits for the next server to be up, and gives its process id and a client."""
    log, starts = tmp_path / "server.log", count(1)
    options = "--port", "0", "--config", config, "--database", either_database
    command = [sys.executable, Path(__file__).with_name("supervisor.py"), "serve", *options]
    with log.open("wb") as output:
        supervisor = subprocess.Popen(
            command, env=environment(), stdout=output, stderr=output, start_new_session=True
        )
    server = Server(supervisor, log)

    def wait():
        server.wait_for(RUNNING, times=next(starts))
        url = re.findall(RUNNING, server.log())[-1]
        return server.worker_ids()[-1], httpx.Client(base_url=url, timeout=60, trust_env=False)

    with supervisor:
        yield wait
        os.killpg(supervisor.pid, signal.SIGKILL)
