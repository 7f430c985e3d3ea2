"""Timing, servers and the lines that a benchmark prints."""

import os
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

SERVE = [str(Path(sys.executable).with_name("sellthrough")), "serve"]


def race(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Median seconds for each job. They take turns, so a busy machine slows them alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            job()  # caches are warm for both sides
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def report(
    what: str, figure: float, detail: str, *, least: float = 0, most: float = float("inf")
) -> None:
    target = f"at least {least:g}" if least else f"at most {most:g}"
    verdict = "met" if least <= figure <= most else "MISSED"
    print(f"{what}: {figure:.3g} ({detail}). Target {target}: {verdict}", flush=True)


@contextmanager
def server(command: list[str]) -> Iterator[tuple[str, int]]:
    """Run a command that takes --port, and give its URL and process id once it answers."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    with (
        TemporaryDirectory() as folder,
        subprocess.Popen(
            [*command, "--port", str(port)],
            env=os.environ | {"SELLTHROUGH_DATABASE": f"sqlite:///{folder}/benchmark.db"},
            stderr=subprocess.DEVNULL,
        ) as process,
    ):
        try:
            while not _answers(url):
                if process.poll() is not None:
                    raise RuntimeError(f"{command} stopped before it was ready")
                time.sleep(0.2)
            yield url, process.pid
        finally:
            process.terminate()


def peak_mb(process: int | str = "self") -> float:
    """The most memory that a process has held. Linux only."""
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _answers(url: str) -> bool:
    try:
        return httpx.get(f"{url}/readyz").status_code != httpx.codes.SERVICE_UNAVAILABLE
    except httpx.TransportError:
        return False
