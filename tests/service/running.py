"""Starting and stopping the installed command."""

import json
import os
import re
import subprocess
import sysconfig
import time
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parents[2]
SCRIPTS = Path(sysconfig.get_path("scripts"))
# Small, so that a test can fill it.
CACHE_MB = 4
# Enough for a first start, which compiles the solvers, on a busy machine.
PATIENCE = 300


def environment(**settings):
    """The caller's own service settings must not reach a test's server."""
    theirs = ("SELLTHROUGH_", "PROMETHEUS_")
    return {k: v for k, v in os.environ.items() if not k.startswith(theirs)} | settings


def run(*command, cwd=None, **settings):
    """Run to the end, with this environment's scripts first on the PATH."""
    path = f"{SCRIPTS}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        command,
        cwd=cwd,
        env=environment(PATH=path, **settings),
        capture_output=True,
        encoding="utf-8",
        timeout=3 * PATIENCE,
    )


class Server:
    def __init__(self, process, log):
        self.process, self._log = process, log

    def log(self):
        return self._log.read_text(encoding="utf-8")

    def wait_for(self, pattern, times=1):
        """The first match in the log, once there are enough."""
        deadline = time.monotonic() + PATIENCE
        while len(found := re.findall(pattern, self.log())) < times:
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server never logged {pattern!r}:\n{self.log()}")
            time.sleep(0.05)
        return found[0]

    @property
    def url(self):
        return self.wait_for(r"running on (http://\S+) ")

    def worker_ids(self):
        return [int(pid) for pid in re.findall(r"Started server process \[(\d+)", self.log())]

    def client(self, kind=httpx.Client):
        return kind(base_url=self.url, timeout=PATIENCE, trust_env=False)


@contextmanager
def unanswered(url, requests):
    """Sends each route its body, and hangs up at the end."""
    address = httpx.URL(url)
    with ExitStack() as connections:
        for route, body in requests:
            connection = HTTPConnection(address.host, address.port)
            connections.callback(connection.close)
            connection.request(
                "POST", route, json.dumps(body), {"Content-Type": "application/json"}
            )
        yield


def seconds_until_idle(process, most):
    began, watched = time.monotonic(), psutil.Process(process)
    while watched.cpu_percent(0.25) > 10 and time.monotonic() < began + most:
        continue
    return time.monotonic() - began


@contextmanager
def serving(folder, *options, **settings):
    log = folder / "server.log"
    settings.setdefault("SELLTHROUGH_DATABASE", f"sqlite:///{folder / 'sellthrough.db'}")
    with log.open("wb") as output:
        command = [SCRIPTS / "sellthrough", "serve", *options]
        process = subprocess.Popen(
            command, env=environment(**settings), stdout=output, stderr=output
        )
    try:
        yield Server(process, log)
    finally:
        process.terminate()
        try:
            process.wait(30)
        finally:
            process.kill()
