import pytest

from tests.service.answers import CLEARANCE, OVERSIZE, ask, clearance, codes, refuse

COUNTED = clearance(max_changes=2, min_hold=2)
STATE = {"current_price": 36, "changes_made": 1, "held_for": 2}


@pytest.mark.parametrize("missing", STATE)
def test_after_the_start_no_state_that_a_rule_reads_is_assumed(client, missing):
    state = STATE | {missing: None}
    assert list(refuse(client, "/price", parameters=COUNTED, t=3, s=9, **state)) == [f"/{missing}"]
    assert ask(client, "/price", parameters=COUNTED, t=0, s=9, **state)["status"] == "selling"


def test_counts_do_not_stand_in_for_the_changes_made(client):
    counts = [{"t": 0, "s": 1000}, {"t": 1, "s": 950, "price": 40}]
    faults = refuse(client, "/price", parameters=COUNTED, observations=counts)
    assert list(faults) == ["/changes_made"]


@pytest.mark.parametrize("name", ["paper", "clearance"])
def test_state_that_no_rule_reads_is_warned_of(client, name):
    answer = ask(client, "/price", parameter_set=name, t=0.5, s=1, **STATE)
    assert codes(answer) == ["unused_state"]


@pytest.mark.parametrize(
    ("parameters", "field"),
    [
        (clearance(ladder=[]), "rules/ladder"),
        (clearance(ladder=[40, -1]), "rules/ladder/1"),
        (clearance(ladder={"min": 40, "max": 12, "step": 4}), "rules/ladder/min"),
        (clearance(ladder={"min": 12, "max": 40, "step": 0.01}), "rules/ladder/step"),
        (clearance(ladder={"list_price": 40, "percent_off": [100]}), "rules/ladder/percent_off/0"),
        (clearance(min_step=0.3, max_step=0.2), "rules/min_step"),
        (clearance(min_step=10), "rules/min_step"),
        (clearance(max_step=0.01), "rules/max_step"),
        (clearance(frozen=[12]), "rules/frozen"),
        (clearance(markdown_only="yes"), "rules/markdown_only"),
        (clearance(markdowns_only=True), "rules/markdowns_only"),
        (
            clearance(target_sell_through={"share": 90, "penalty": 1}),
            "rules/target_sell_through/share",
        ),
        (CLEARANCE | {"min_price": 41}, "rules/ladder"),
        (CLEARANCE | {"review_every": None}, "rules"),
        (CLEARANCE | {"review_every": 0.01}, "review_every"),
        (CLEARANCE | {"whole_units": True, "initial_stock": 9.5}, "initial_stock"),
    ],
)
def test_rules_that_cannot_be_kept_are_pointed_at(client, parameters, field):
    faults = refuse(client, "/price", parameters=parameters, t=0, s=9)
    assert list(faults) == [f"/parameters/{field}"]


def test_a_set_too_large_to_solve_is_refused_with_the_limit(client):
    start = {"t": 0, "s": 9}
    (detail,) = refuse(client, "/price", parameters=OVERSIZE, **start).values()
    assert "the limit is" in detail
    assert list(refuse(client, "/simulate", parameters=OVERSIZE).values()) == [detail]
    items = [start | {"parameters": OVERSIZE}, start]
    large, small = ask(client, "/prices", items=items)["items"]
    assert (large["error"]["status"], small["status"]) == (422, "selling")


def test_the_expansion_is_refused_with_reviews(client):
    faults = refuse(client, "/price", parameter_set="clearance", policy="asymptotic", t=0, s=9)
    assert "review_every" in faults["/policy"]
