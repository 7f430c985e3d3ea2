import pytest

from tests.service.answers import PAPER, ask, refuse

SMALL = {"paths": 200, "steps": 10}


def test_a_fixed_price_earns_what_certain_demand_gives(client):
    strategies = [{"policy": "deterministic"}, {"policy": "fixed", "price": 0.8}]
    answer = ask(client, "/simulate", **SMALL, strategies=strategies, world={"volatility": 0})
    # 0.8 sells 0.7 and leaves 0.3 to dispose of; 0.5 sells it all.
    fixed = 0.8 * 0.7 - 0.5 * 0.3
    assert [s["profit"]["mean"] for s in answer["strategies"]] == pytest.approx([0.5, fixed])
    assert answer["comparisons"][0]["relative_loss"]["mean"] == pytest.approx(1 - fixed / 0.5)


def test_a_seed_gives_its_own_result_every_time(client):
    first, again, other = (ask(client, "/simulate", **SMALL, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first["strategies"] != other["strategies"]
    assert [s["policy"] for s in first["strategies"]] == ["optimal", "deterministic"]


@pytest.mark.parametrize(
    ("body", "pointer"),
    [
        ({"parameters": PAPER | {"initial_stock": None}}, "/parameters/initial_stock"),
        ({"world": {"horizon": 2}}, "/world/horizon"),
        ({"strategies": [{}, {"policy": "fixed"}]}, "/strategies/1/price"),
        (
            {"parameter_set": "coat", "strategies": [{}, {"policy": "asymptotic"}]},
            "/strategies/1/policy",
        ),
    ],
)
def test_a_scenario_that_cannot_run_is_pointed_at(client, body, pointer):
    assert list(refuse(client, "/simulate", **body)) == [pointer]
