"""Asking a server, and reading what it answers."""

import asyncio
import json

import httpx
from prometheus_client.parser import text_string_to_metric_families

JSON = {"Content-Type": "application/json"}
PAPER = {
    "demand": {"kind": "linear", "q1": 1.5, "q2": 1},
    "horizon": 1,
    "initial_stock": 1,
    "disposal_cost": 0.5,
    "volatility": 0.1,
}
RUNGS = [40, 36, 32, 28, 24, 20, 16, 12]
CLEARANCE = {
    "demand": {"kind": "exponential", "q1": 550, "q2": 0.0625},
    "horizon": 12,
    "initial_stock": 1000,
    "volatility": 0.1,
    "sales_noise": 0.2,
    "initial_uncertainty": 0.3,
    "review_every": 1,
    "rules": {"ladder": RUNGS, "markdown_only": True},
}
OVERSIZE = CLEARANCE | {
    "review_every": 0.1,
    "rules": {"ladder": {"min": 1, "max": 200, "step": 1}, "max_changes": 20, "min_hold": 5},
}
START = {"parameter_set": "paper", "t": 0, "s": 1}
# At a price of 0.5 the paper's curve sells 0.1 in this time, so these show g = 1.2.
COUNTS = [{"t": 0, "s": 1}, {"t": 0.1, "s": 0.88, "price": 0.5}]


def clearance(**rules):
    """The example set, with more rules or other ones."""
    return CLEARANCE | {"rules": CLEARANCE["rules"] | rules}


# 134 MB to solve.
EVERY_RULE = clearance(
    max_changes=3,
    min_hold=2,
    min_step=0.1,
    max_step=0.35,
    frozen=[1],
    change_cost=50,
    target_sell_through={"share": 0.9, "penalty": 10},
)


def thin(number):
    """Each is another product that sells a few whole units."""
    demand = {"kind": "exponential", "q1": 20 + number / 10, "q2": 0.0625}
    return CLEARANCE | {"demand": demand, "initial_stock": 40, "whole_units": True}


def long_requests():
    """As large as they may be. Each would take minutes."""
    states = [{"t": 1.1 + i / 1e5, "s": 700, "current_price": 36} for i in range(50_000)]
    sets = [{"parameters": thin(i), "t": 0, "s": 40} for i in range(500)]
    strategies = [{"policy": "optimal"}, {"policy": "rounded"}] * 4
    simulation = {"paths": 1_000_000, "strategies": strategies}
    return [
        ("/prices", {"parameter_set": "clearance", "items": states}),
        ("/prices", {"parameter_set": "clearance", "policy": "deterministic", "items": states}),
        ("/prices", {"items": sets}),
        ("/simulate", {"parameter_set": "clearance", **simulation}),
    ]


def accepted(response):
    assert response.status_code == 200, response.text
    return response.json()


def ask(client, route, **body):
    """For the set `paper`, unless the body has a set."""
    return accepted(client.post(route, json=_with_set(body)))


def refuse(client, route, **body):
    """What is wrong with the body, by pointer."""
    problem = refusal(client.post(route, content=json.dumps(_with_set(body)), headers=JSON))
    return {fault["pointer"]: fault["detail"] for fault in problem["errors"]}


def refusal(response, status=422):
    assert response.status_code == status, response.text[:500]
    assert response.headers["content-type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == status
    assert problem["type"].startswith("urn:sellthrough:problem:")
    return problem


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def metric(client, name, **labels):
    """The sum of the samples that have these labels."""
    return sum(
        sample.value
        for family in text_string_to_metric_families(client.get("/metrics").text)
        for sample in family.samples
        if sample.name == f"sellthrough_{name}" and labels.items() <= sample.labels.items()
    )


def together(server, route, bodies):
    async def send():
        async with server.client(httpx.AsyncClient) as client:
            return await asyncio.gather(*(client.post(route, json=body) for body in bodies))

    return asyncio.run(send())


def _with_set(body):
    return body if "parameters" in body else {"parameter_set": "paper"} | body
