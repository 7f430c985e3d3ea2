"""The file commands on a real Dask scheduler and workers, all on loopback."""

import os
import pickle
import signal
import time
from concurrent.futures import wait
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import dask
import pytest
from distributed import Client, LocalCluster

from sellthrough import SellthroughError
from sellthrough_service.cli.workers import cluster as module
from sellthrough_service.cli.workers import jobs, open_workers
from tests.service.cli.catalogues import COMMANDS, Fatal, check_prices, item, linear_set, outputs
from tests.service.running import ROOT


@contextmanager
def running(workers):
    # By default a fatal job takes four workers with it, each time it is tried.
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 1}),
        # A worker that happens to be down again this long after a death is closed for good.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
    ):
        yield cluster


pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def address():
    with running(2) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_changes_nothing_in_the_output_and_may_lose_a_worker(shell, address):
    for line in COMMANDS:
        assert outputs(shell, f"{line} --scheduler {address}") == outputs(shell, line)
    with Client(address) as client:
        victim, _ = client.run(os.getpid).values()
    with open_workers(scheduler=address) as workers:
        naps = workers(0)(time.sleep, [0.05] * 12)
        first = next(naps)
        os.kill(victim, signal.SIGKILL)
        assert [first, *naps] == [None] * 12


def test_a_plan_on_a_cluster(shell, address):
    line = f"plan {ROOT / 'examples/this-season.csv'} --horizon 6 --percent-off 0,30 --budget 9000"
    assert shell.json(f"{line} --scheduler {address}") == shell.json(line)


def test_a_product_that_kills_its_worker_fails_alone(address):
    with open_workers(scheduler=address) as workers:
        items = [item(3), item(4, g=Fatal()), item(5)]
        check_prices(workers(0), items, {str(q): linear_set(q) for q in (3, 4, 5)}, failing=[1])


class LostOnTheWay:
    """A result that ends its worker when fetched, from a job that ends any which tries it again."""

    def __init__(self, mark):
        if mark.exists():
            os._exit(1)
        mark.touch()

    def __reduce__(self):
        os._exit(1)


class Parcel(NamedTuple):
    mark: Path

    def __reduce__(self):
        return LostOnTheWay, (self.mark,)


def test_a_result_lost_with_its_worker_leaves_nothing_waiting(address, tmp_path):
    with closing(module.Cluster(address)) as crew:
        future = crew.submit(pickle.dumps(Parcel(tmp_path / "tried")))
        assert not wait([future], 60).not_done
        assert crew.receive(future) is None


def test_workers_of_another_version_are_refused(address, monkeypatch):
    monkeypatch.setattr(jobs, "_VERSION", "0.0")
    with open_workers(scheduler=address) as workers, pytest.raises(SellthroughError, match="needs"):
        list(workers(0)(abs, [1]))


def test_a_cluster_with_no_workers_is_given_up(shell, monkeypatch):
    monkeypatch.setattr(module, "SECONDS_WITHOUT_WORKERS", 0.5)
    with running(0) as cluster:
        cause = shell.refusal(f"backtest sales.csv --scheduler {cluster.scheduler_address}")
    assert cause.startswith("--scheduler: the cluster has had no workers")


def test_a_lost_scheduler_ends_the_run():
    with running(1) as cluster, open_workers(scheduler=cluster.scheduler_address) as workers:
        naps = workers(0)(time.sleep, [0.05] * 100)
        next(naps)
        cluster.close()
        with pytest.raises(SellthroughError, match="was lost"):
            list(naps)
