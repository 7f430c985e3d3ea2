"""A backtest whose replays run elsewhere."""

import pickle

from sellthrough import InputError, Replay, backtest
from tests.core.backtesting.worlds import START, columns, fixed, history

HISTORY, PLAN = history(columns(3)), Replay(start=START, strategies=fixed(9))


def test_jobs_and_their_results_can_cross_to_another_process():
    def away(function, jobs):
        calls = [pickle.loads(pickle.dumps((function, job))) for job in jobs]
        return [pickle.loads(pickle.dumps(function(job))) for function, job in calls]

    assert backtest(HISTORY, PLAN, map=away) == backtest(HISTORY, PLAN)


def test_a_series_that_the_map_loses_is_refused_alone():
    def losing(function, jobs):
        first, _, last = jobs
        return function(first), InputError("was lost"), function(last)

    result = backtest(HISTORY, PLAN, map=losing)
    assert result.series == backtest(HISTORY, PLAN).series[::2]
    assert [(each.id, each.detail) for each in result.refused] == [("s1", "was lost")]
