from tests.service.answers import PAPER, accepted, ask, metric, together
from tests.service.running import CACHE_MB


def solves(client):
    return metric(client, "solve_seconds_count")


def test_a_set_is_solved_once_however_many_ask_together(server, client):
    # Slow enough to solve that the others arrive meanwhile.
    parameters = PAPER | {"seasonality": [1, 2, 3, 1] * 3}
    before = solves(client)
    responses = together(server, "/price", [{"parameters": parameters, "t": 0, "s": 1}] * 80)
    assert len({accepted(response)["price"] for response in responses}) == 1
    assert solves(client) == before + 1


def test_the_spelling_of_a_set_does_not_matter(client):
    before = solves(client)
    for spelling in ({"horizon": 7}, {"horizon": 7.0, "min_price": 0, "max_price": None}):
        ask(client, "/price", parameters=PAPER | spelling, t=0, s=1)
    assert solves(client) == before + 1


def test_a_full_cache_drops_the_set_longest_unused(client):
    def use(horizon):
        parameters = PAPER | {"horizon": horizon}
        ask(client, "/price", parameters=parameters, policy="deterministic", t=0, s=1)

    idle, busy = 0.25, 0.75
    ask(client, "/price", t=0, s=1)
    use(busy)
    use(idle)
    before = solves(client)
    others = range(600, 600 + 10 * CACHE_MB)
    for horizon in others:
        use(horizon)
        use(busy)
    assert solves(client) == before + len(others)
    assert 0 < metric(client, "cache_bytes") <= CACHE_MB * 2**20
    use(idle)
    ask(client, "/price", t=0, s=1)
    assert solves(client) == before + len(others) + 1
