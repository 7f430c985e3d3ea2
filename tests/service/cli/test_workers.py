"""The file commands in several processes of this machine."""

import multiprocessing
import os
import signal
import socket
import sys
import time

import pytest

from sellthrough import InputError
from sellthrough_service.cli.workers import cluster, open_workers
from tests.service.cli.catalogues import COMMANDS, Fatal, check_prices, item, linear_set, outputs


@pytest.mark.parametrize(
    "line", [COMMANDS[0], *(pytest.param(c, marks=pytest.mark.slow) for c in COMMANDS[1:])]
)
def test_processes_change_nothing_in_the_output(shell, line):
    assert outputs(shell, f"{line} --workers 2") == outputs(shell, line)


def test_a_small_job_starts_no_process_and_its_faults_stay_its_own():
    with open_workers() as workers:
        one, fault, other = workers(1)(lambda x: (1 / x, os.getpid()), [1, 0, 2])
    assert (one, other) == ((1, os.getpid()), (0.5, os.getpid()))
    assert "ZeroDivisionError" in fault.detail


@pytest.mark.slow
def test_a_killed_process_loses_nothing():
    others = set(multiprocessing.active_children())
    with open_workers(2) as workers:
        naps = workers(0)(time.sleep, [0.05] * 12)
        first = next(naps)
        os.kill((set(multiprocessing.active_children()) - others).pop().pid, signal.SIGKILL)
        assert [first, *naps] == [None] * 12
    assert set(multiprocessing.active_children()) <= others


def test_a_lost_chunk_is_tried_in_parts_until_the_cause_is_alone():
    sets = {str(q1): linear_set(q1) for q1 in (3, 4, 5)}
    items = [item(3 + i // 100, **({"g": 1} if i == 42 else {})) for i in range(300)]
    tries = []

    def losing(function, jobs):
        """Loses product 42, and whatever needs set 5."""
        for job in jobs:
            tries.append(job)
            fatal = "'g': 1" in repr(job) or "q1=5" in repr(job)
            yield InputError("stopped its worker") if fatal else function(job)

    check_prices(losing, items, sets, failing=[42, *range(200, 300)])
    assert len(tries) < 40


@pytest.mark.slow
def test_a_product_that_kills_its_process_fails_alone():
    with open_workers(2) as workers:
        items = [item(3), item(3, g=Fatal()), item(3)]
        check_prices(workers(0), items, {"3": linear_set(3)}, failing=[1])


def test_a_scheduler_that_cannot_be_used_is_refused_in_one_line(shell, monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        line = f"backtest sales.csv --scheduler 127.0.0.1:{deaf.getsockname()[1]}"
        assert shell.refusal(line).startswith("--scheduler: no Dask scheduler answers at 127.0")
        assert shell.refusal(f"{line} --workers 2").startswith("--workers: ")
        assert "a host and a port" in shell.refusal("backtest sales.csv --scheduler ''")
        monkeypatch.delitem(sys.modules, cluster.__name__)
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "pip install '.[cluster]'" in shell.refusal(line)
