"""What a backtest reports."""

from typing import Literal

from sellthrough.calibration.results import Refusal
from sellthrough.errors import Notice
from sellthrough.estimation import Method
from sellthrough.fields import Result
from sellthrough.history import TimeUnit
from sellthrough.parameters import Parameters
from sellthrough.policies import PolicyName


class Accuracy(Result):
    """How well one way of tracking the level forecast each next row, given its real price."""

    mean_absolute_error: float
    """In log sales: 0.1 is about 10%."""
    coverage: float
    """The share of rows within the 90% interval."""


class TotalsAccuracy(Accuracy):
    """How well the filter forecast total sales over several periods, given their real prices."""

    periods: int
    totals: int
    """Totals scored: one from each later row that has those periods ahead, and no stock-out."""


class Forecasts(Result):
    """One-step forecasts of the later rows. They are checked against real sales alone."""

    rows: int
    """Rows scored: all from `start` on, but for stock-outs."""
    filter: Accuracy
    last_interval: Accuracy
    """The paper's estimator."""
    constant: Accuracy
    """The mean level of the earlier rows, never revised."""
    totals: TotalsAccuracy | None = None
    """A price rests on these. Null if there are too few later rows."""


class Earnings(Result):
    """What came of the stock."""

    profit: float
    """Revenue less disposal, change costs and penalties, in currency."""
    sell_through: float
    """The share of the initial stock that was sold."""


class StrategyEarnings(Earnings):
    """What a strategy would have earned, if the fitted elasticity is right."""

    policy: Literal[PolicyName, "fixed"]
    estimator: Method | None
    """As asked for. Null is the one that serves each series' set."""
    profit_range: tuple[float, float]
    """The least and most profit, with the true elasticity as fitted or at either end of its 90%
    interval. The strategy believes the fitted one throughout."""


class RealPath(Earnings):
    """The real prices and sales, until they used up the stock."""

    prices: list[float | None]
    """One for each time unit from `start`. Null where there is no row, or no stock left."""


class StrategyPath(StrategyEarnings):
    """A strategy's replay of one series."""

    prices: list[float | None]
    """One for each time unit from `start`. Null once the stock is gone."""


class SeriesBacktest(Result):
    id: str
    parameters: Parameters
    """The set that the strategies priced from, with all that was assumed. Its t = 0 is `start`."""
    stock_source: Literal["given", "counted", "expected"]
    """Where its `initial_stock` came from."""
    elasticity: float
    """As fitted on the earlier rows, at their mean price."""
    elasticity_interval: tuple[float, float]
    """Its 90% interval."""
    real: RealPath
    strategies: list[StrategyPath]
    forecasts: Forecasts | None
    """Null if every later row is a stock-out."""
    warnings: list[Notice]
    """The fit's too."""


class Backtest(Result):
    """Totals over the series that were replayed, and then each of them."""

    start: float
    """The `t` of the first row that was not fitted."""
    horizon: int
    """Time units replayed."""
    time_unit: TimeUnit | None
    """The length of one row, where the history says."""
    real: Earnings
    """What the real prices and sales made of the same stock."""
    strategies: list[StrategyEarnings]
    """Their ranges have the elasticities of all series at the same end."""
    forecasts: Forecasts | None
    """Over every series with a fit, replayed or not. Null if every later row is a stock-out."""
    series: list[SeriesBacktest]
    refused: list[Refusal]
    """The series that were not replayed, and why."""
    warnings: list[Notice]
