import pytest
from pydantic import ValidationError

from sellthrough import InputError, solve
from sellthrough.errors import as_input_error
from tests.core.policies.reviews.shops import CLEARANCE, with_rules


@pytest.mark.parametrize(
    ("ladder", "prices"),
    [
        ([20, 40, 30, 40], [40, 30, 20]),
        ({"min": 19.69, "max": 20, "step": 0.1}, [19.99, 19.89, 19.79, 19.69]),
        ({"list_price": 39.9, "percent_off": [0, 30]}, [39.9, 27.93]),
        (
            {"list_price": 40, "percent_off": [0, 25, 33], "endings": [0.49, 0.99]},
            [40, 29.99, 26.49],
        ),
        ({"list_price": 3000, "percent_off": [10, 34], "endings": [80]}, [2680, 1980]),
    ],
)
def test_each_way_to_give_a_ladder(ladder, prices):
    assert with_rules(CLEARANCE, ladder=ladder).rungs().tolist() == prices


@pytest.mark.parametrize(
    ("fields", "rules", "path"),
    [
        ({}, {"ladder": []}, "rules.ladder"),
        ({}, {"ladder": {"min": 5, "max": 4, "step": 1}}, "rules.ladder.min"),
        ({}, {"ladder": {"min": 1, "max": 40, "step": 0.01}}, "rules.ladder.step"),
        ({"min_price": 41}, {}, "rules.ladder"),
        ({"demand": {"kind": "linear", "q1": 10, "q2": 1}}, {}, "rules.ladder"),
        ({}, {"min_step": 0.3, "max_step": 0.2}, "rules.min_step"),
        ({}, {"min_step": 10}, "rules.min_step"),
        ({}, {"max_step": 0.05}, "rules.max_step"),
        ({}, {"frozen": [12]}, "rules.frozen"),
        ({"review_every": None}, {}, "rules"),
        ({"review_every": 0.01}, {}, "review_every"),
        ({"whole_units": True, "initial_stock": 2.5}, {}, "initial_stock"),
        (
            {"initial_stock": None},
            {"target_sell_through": {"share": 1, "penalty": 1}},
            "initial_stock",
        ),
    ],
)
def test_rules_that_cannot_be_kept_are_refused(fields, rules, path):
    with pytest.raises(ValidationError) as refusal:
        CLEARANCE.replace(rules=dict(CLEARANCE.rules) | rules, **fields)
    assert [".".join(error.path) for error in as_input_error(refusal.value).faults] == [path]


def test_the_last_period_may_be_shorter():
    assert CLEARANCE.replace(review_every=5).review_times().tolist() == [0, 5, 10, 12]
    assert len(CLEARANCE.replace(horizon=2.1, review_every=0.3).review_times()) == 8


def test_the_expansion_is_refused_with_reviews():
    with pytest.raises(InputError, match="review_every"):
        solve(CLEARANCE, "asymptotic")
