import math

import pytest
from pydantic import ValidationError

from sellthrough import Parameters
from sellthrough.errors import as_input_error
from tests.core.sets import PAPER, SETS


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"horizon": 0}, ("horizon",)),
        ({"horizon": True}, ("horizon",)),
        ({"horizon": "1"}, ("horizon",)),
        ({"disposal_cost": math.nan}, ("disposal_cost",)),
        ({"initial_stock": math.inf}, ("initial_stock",)),
        ({"volatility": -0.1}, ("volatility",)),
        ({"volatility": 1, "horizon": 10}, ("volatility",)),
        ({"min_price": 1.2, "max_price": 1}, ("min_price",)),
        ({"min_price": 1.5}, ("min_price",)),
        ({"seasonality": (0, 0)}, ("seasonality",)),
        ({"seasonality": (1, -1)}, ("seasonality", 1)),
        ({"seasonality": (1,) * 401}, ("seasonality",)),
        ({"demand": {"q1": 1, "q2": 1}}, ("demand",)),
        ({"demand": {"kind": "linear", "q1": 1, "q2": -1}}, ("demand", "q2")),
        ({"demand": {"kind": "isoelastic", "q1": 1, "q2": 1}}, ("max_price",)),
        ({"volatilty": 0.1}, ("volatilty",)),
    ],
)
def test_a_bad_set_is_refused_at_its_field(changes, path):
    with pytest.raises(ValidationError) as refusal:
        PAPER.replace(**changes)
    assert as_input_error(refusal.value).path == path


@pytest.mark.parametrize("name", SETS)
def test_a_set_survives_json_as_the_same_key(name):
    copy = Parameters.model_validate_json(SETS[name].model_dump_json())
    assert {SETS[name]: name}[copy] == name
