import json
import socket

import psutil
import pytest

from sellthrough_service.errors import ConfigError
from sellthrough_service.server import Settings, serve
from tests.service.answers import OVERSIZE, PAPER, accepted, ask, clearance, metric, refusal
from tests.service.running import run, serving


def test_only_this_machine_is_served_by_default(server):
    assert server.url.startswith("http://127.0.0.1:")


def test_a_bad_set_stops_the_start_with_its_file_and_field(tmp_path):
    config = tmp_path / "shop.yaml"
    config.write_text(json.dumps({"parameter_sets": {"hat": PAPER | {"volatility": -1}}}))
    result = run("sellthrough", "serve", "--port", "0", "--config", config, SELLTHROUGH_CONFIG="no")
    assert result.returncode == 1
    assert f"{config}: parameter_sets.hat.volatility: " in result.stderr
    assert "Traceback" not in result.stderr


def test_a_set_that_breaks_its_own_rules_is_named(tmp_path):
    config = tmp_path / "shop.yaml"
    config.write_text(
        json.dumps({"parameter_sets": {"hat": clearance(min_step=0.3, max_step=0.2)}})
    )
    with pytest.raises(ConfigError, match=r"shop\.yaml: parameter_sets\.hat\.rules\.min_step: is"):
        serve(Settings(config=config, host="127.0.0.1", port=0, workers=1, cache_mb=0))


@pytest.mark.parametrize("workers", ["1", pytest.param("2", marks=pytest.mark.slow)])
def test_a_set_that_cannot_be_solved_stops_the_start(tmp_path, workers):
    config = tmp_path / "shop.yaml"
    sets = {"cap": PAPER, "hat": OVERSIZE, "wig": OVERSIZE}
    config.write_text(json.dumps({"parameter_sets": sets}))
    options = "--port", "0", "--config", config, "--workers", workers, "--cache-mb", "0"
    result = run("sellthrough", "serve", *options, cwd=tmp_path)
    assert result.returncode == 1
    assert f"{config}: parameter_sets.hat: this set needs" in result.stderr.splitlines()[-1]


def test_the_start_reports_its_progress(server):
    assert "Solved 3 of 3 parameter sets." in server.log()


def test_a_bad_variable_is_named():
    result = run("sellthrough", "serve", SELLTHROUGH_PORT="eighty")
    assert result.returncode == 2
    assert "SELLTHROUGH_PORT" in result.stderr


@pytest.mark.slow
def test_workers_set_up_by_variables_act_as_one_service(tmp_path):
    config = tmp_path / "shop.yaml"
    few = clearance() | {"whole_units": True, "initial_stock": 3, "horizon": 2}
    sets = {"été 1": PAPER | {"initial_stock": None}, "few": few}
    config.write_text(json.dumps({"parameter_sets": sets}))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    settings = {"CONFIG": config, "HOST": "localhost", "PORT": port, "WORKERS": 2, "CACHE_MB": 0}
    variables = {f"SELLTHROUGH_{name}": str(value) for name, value in settings.items()}

    with serving(tmp_path, TMPDIR=str(tmp_path), **variables) as server:
        assert server.url == f"http://localhost:{port}"
        config.write_text("An edit after the start must not reach a worker.")
        server.wait_for("The service is ready", times=2)
        workers = [psutil.Process(pid) for pid in server.worker_ids()]
        for asked, paused in enumerate(workers, 1):
            paused.suspend()  # so that the other one answers
            try:
                with server.client() as client:
                    state = {"policy": "deterministic", "t": 0, "s": 0.4}
                    answer = ask(client, "/price", parameter_set="été 1", **state)
                    assert answer["price"] == pytest.approx(1.1)
                    assert ask(client, "/price", parameters=PAPER, **state) == answer
                    assert metric(client, "request_seconds_count", route="/price") == 2 * asked
                    assert metric(client, "cache_bytes") == 0
                    assert len(accepted(client.get("/parameter-sets"))["items"]) == 2
                    assert accepted(client.get("/parameter-sets/few/grid"))["s"] == [1, 2, 3]
                    problem = refusal(client.get("/parameter-sets/été 1/grid"))
                    assert "initial_stock" in problem["detail"]
            finally:
                paused.resume()

    assert [worker.is_running() for worker in workers] == [False, False]
    assert list(tmp_path.glob("sellthrough-*")) == []
