import json

import pytest

from tests.service.answers import CLEARANCE, PAPER, accepted, ask, clearance
from tests.service.running import serving

SHORT = {"horizon": 2, "initial_stock": 150}
TABLE = {"kind": "table", "prices": [10, 30, 40], "rates": [300, 90, 40]}
SETS = [
    PAPER | {"seasonality": [1, 0, 2], "max_price": 0.9, "horizon": 2},
    CLEARANCE | SHORT | {"rules": None},
    CLEARANCE | SHORT | {"demand": TABLE, "whole_units": True},
    clearance(change_cost=5, target_sell_through={"share": 0.9, "penalty": 9}) | SHORT,
    clearance(frozen=[1]) | SHORT | {"volatility": 0, "sales_noise": 0, "initial_uncertainty": 0},
]
COUNTS = [{"t": 0, "s": 90}, {"t": 0.5, "s": 0, "price": 36}, {"t": 1, "s": 9, "price": 36}]


@pytest.mark.slow
def test_no_kernel_is_compiled_once_the_service_is_ready(tmp_path):
    config = tmp_path / "shop.yaml"
    config.write_text(json.dumps({"parameter_sets": {"paper": PAPER}}))
    # Numba then logs each kernel that it compiles, or loads from disk instead.
    logged = {"NUMBA_DEBUG_CACHE": "1", "PYTHONUNBUFFERED": "1"}
    states = [{"t": t, "s": s, "current_price": 36} for t in (0, 0.5, 1) for s in (1, 70)]
    with (
        serving(tmp_path, "--port", "0", "--config", config, **logged) as server,
        server.client() as client,
    ):
        ask(client, "/price", policy="asymptotic", t=0, s=1)
        accepted(client.get("/parameter-sets/paper/grid"))
        for parameters in SETS:
            ask(client, "/simulate", parameters=parameters, paths=3)
            ask(client, "/price", parameters=parameters, observations=COUNTS)
            for policy in ("optimal", "deterministic", "rounded"):
                batch = ask(client, "/prices", parameters=parameters, policy=policy, items=states)
                assert [item["status"] for item in batch["items"]] == ["selling"] * len(states)
        before, _, after = server.log().partition("The service is ready")
    assert "[cache]" in before
    assert "[cache]" not in after
