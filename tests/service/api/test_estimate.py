import math

import pytest

from tests.service.answers import COUNTS, ask, refuse


@pytest.mark.parametrize("counts", [COUNTS, COUNTS[::-1], COUNTS * 20])
def test_the_level_is_sales_over_expected_sales(client, counts):
    answer = ask(client, "/estimate", observations=counts)
    assert (answer["method"], answer["warnings"]) == ("last_interval", [])
    assert answer["g"] == pytest.approx(1.2)
    assert answer["variance"] == pytest.approx(1.2**2 * math.expm1(0.1**2 * 0.1 / 3))
    assert answer["interval"][0] < 1.2 < answer["interval"][1]
    assert [(level["t"], level["g"]) for level in answer["path"]] == [
        (0, 1),
        (0.1, pytest.approx(1.2)),
    ]


@pytest.mark.parametrize("route", ["/estimate", "/price"])
@pytest.mark.parametrize(
    ("counts", "pointer"),
    [
        ([], "/observations"),
        ([*COUNTS, COUNTS[1] | {"s": 0.5}], "/observations/2"),
        ([COUNTS[0], {"t": 0.1, "s": 0.9}], "/observations/1/price"),
        ([COUNTS[0], COUNTS[1] | {"t": 2}], "/observations/1/t"),
    ],
)
def test_a_bad_count_is_pointed_at(client, route, counts, pointer):
    assert list(refuse(client, route, observations=counts)) == [pointer]
