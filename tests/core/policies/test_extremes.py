"""Any set that can be written down is either refused clearly or priced finitely."""

import math

import numpy as np
from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from sellthrough import InputError, Parameters, solve


def magnitudes(most):
    return st.floats(-most, most).map(lambda exponent: 10**exponent)


sizes = magnitudes(1) | magnitudes(15)
formulas = st.fixed_dictionaries(
    {"kind": st.sampled_from(["linear", "exponential"]), "q1": sizes, "q2": sizes}
) | st.fixed_dictionaries(
    {
        "kind": st.just("isoelastic"),
        "q1": sizes | magnitudes(100),
        "q2": st.floats(1e-3, 50) | st.sampled_from([1, 1 + 1e-9, 1.01, 2]),
    }
)


@st.composite
def tables(draw):
    prices = draw(st.lists(st.just(0) | sizes, min_size=2, max_size=5, unique=True))
    rates = [draw(sizes | st.sampled_from([0, 1])) for _ in prices]
    return {"kind": "table", "prices": sorted(prices), "rates": sorted(rates, reverse=True)}


@st.composite
def parameter_sets(draw):
    horizon = draw(sizes)
    total_volatility = draw(st.floats(0, 2.999) | st.sampled_from([1e-9, 1e-5, 0.1]))
    low, high = sorted([draw(sizes), draw(sizes)])
    multipliers = st.sampled_from([0, 1e-6, 0.5, 1, 1e6])
    return {
        "demand": draw(formulas | tables()),
        "horizon": horizon,
        "volatility": total_volatility / math.sqrt(horizon),
        "disposal_cost": draw(st.sampled_from([0, 1, -1])) * draw(sizes),
        "min_price": draw(st.sampled_from([0, 0, low, high])),
        "max_price": draw(st.sampled_from([None, high])),
        "seasonality": draw(st.none() | st.lists(multipliers, min_size=1, max_size=4)),
    }


@settings(
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(parameter_sets())
def test_a_valid_set_is_refused_clearly_or_priced_within_its_limits(fields):
    try:
        parameters = Parameters(**fields)
    except ValidationError:
        reject()
    times = [
        *(parameters.horizon * np.array([0, 0.3, 0.5, 0.99])),
        math.nextafter(parameters.horizon, 0),
    ]
    state = np.meshgrid(times, [5e-324, *np.geomspace(1e-15, 1e15, 31)], [0, 5e-324, 1e-9, 1, 1e15])
    for name in ("deterministic", "asymptotic", "optimal"):
        try:
            policy = solve(parameters, name)
        except InputError as refusal:
            assert name != "deterministic"
            assert refusal.path == ("policy",)  # noqa: PT017
            continue
        prices = policy.price(*state)
        assert np.isfinite(prices).all()
        assert np.isfinite(policy.value(*state)).all()
        assert fields["min_price"] <= prices.min()
        assert prices.max() <= (fields["max_price"] or math.inf)
