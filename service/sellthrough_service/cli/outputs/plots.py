"""The picture that each command saves with --plot. Matplotlib is an extra."""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from sellthrough import Calibration, Estimate, History, InputError, Simulation
from sellthrough.backtesting.results import Backtest
from sellthrough_service.cli.outputs.saving import save
from sellthrough_service.cli.outputs.terminal import note, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FORMATS = (".png", ".svg", ".pdf")
_MOST_SERIES = 12


def check(target: Path | None) -> None:
    """Call before the work, so that none is wasted."""
    if target and target.suffix.lower() not in _FORMATS:
        raise InputError(f"the file's name must end in one of {', '.join(_FORMATS)}", "plot")
    if target and not find_spec("matplotlib"):
        raise InputError("needs Matplotlib: run `pip install matplotlib`", "plot")


def draw_prices(
    target: Path,
    name: str,
    curve: Sequence[tuple[float, float | None]],
    now: tuple[float, float | None],
) -> None:
    """`curve` and `now` are pairs of stock and price."""
    if now[1] is None:
        raise InputError("selling is over, so there is no price to draw", "plot")
    with _figure(target, [name]) as [axes]:
        axes.plot(*np.array(curve, dtype=float).T, label="with other stock")
        axes.plot(now[0], now[1], "o", label="now")
        axes.set(xlabel="stock", ylabel="price")


def draw_level(target: Path, name: str, level: Estimate) -> None:
    t, g, variance = np.array([(step.t, step.g, step.variance) for step in level.path]).T
    with _figure(target, [name]) as [axes]:
        axes.plot(t, g, ".-", label="estimate")
        low, high = np.maximum(g - variance**0.5, 0), g + variance**0.5
        axes.fill_between(t, low, high, alpha=0.2, label="± one standard deviation")
        axes.set(xlabel="t", ylabel="demand level")


def draw_simulation(target: Path, name: str, labels: list[str], result: Simulation) -> None:
    with _figure(target, [f"{name}, simulated", "median, and 5% to 95%"]) as panels:
        for axes, quantity in zip(panels, ("price", "stock"), strict=True):
            for label, outcome in zip(labels, result.strategies, strict=True):
                bands = [(b.t, b.q05, b.q50, b.q95) for b in getattr(outcome, quantity)]
                t, low, median, high = np.array(bands).T
                axes.plot(t, median, label=label)
                axes.fill_between(t, low, high, alpha=0.2)
            axes.set(xlabel="t", ylabel=quantity)


def draw_fits(target: Path, history: History, calibration: Calibration) -> None:
    rows = dict(history.each_series())
    with _figure(target, [fit.id for fit in calibration.series]) as panels:
        for axes, fit in zip(panels, calibration.series, strict=False):
            seen = fit.parameters.prices_seen
            prices = np.linspace(0.95 * seen.min, 1.05 * seen.max)
            own = rows[fit.id]
            axes.plot(history.price[own], history.sold[own], ".", alpha=0.4, label="each row")
            axes.plot(prices, fit.parameters.demand.rate(prices), label="fit, at the latest level")
            axes.set(xlabel="price", ylabel="sold")


def draw_backtest(target: Path, labels: list[str], result: Backtest) -> None:
    if not result.series:
        raise InputError("no series was replayed, so there are no prices to draw", "plot")
    with _figure(target, [series.id for series in result.series]) as panels:
        for axes, series in zip(panels, result.series, strict=False):
            paths = [series.real.prices, *(strategy.prices for strategy in series.strategies)]
            for label, prices in zip(["real", *labels], paths, strict=True):
                axes.stairs(np.array(prices, dtype=float), baseline=None, label=label, linewidth=2)
            axes.set(xlabel="time units replayed", ylabel="price")


@contextmanager
def _figure(target: Path, titles: list[str]) -> Iterator[list["Axes"]]:
    """A panel for each title, saved once they are drawn."""
    from matplotlib.figure import Figure

    if len(titles) > _MOST_SERIES:
        note(f"The plot shows the first {_MOST_SERIES} of {len(titles):,} series.")
        titles = titles[:_MOST_SERIES]
    columns = min(len(titles), 3)
    rows = math.ceil(len(titles) / columns)
    figure = Figure(figsize=(5 * columns, 3.5 * rows), layout="constrained")
    panels = [figure.add_subplot(rows, columns, index + 1) for index in range(len(titles))]
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(plain(title)[:50], parse_math=False)  # a name may hold dollar signs
    yield panels
    panels[0].legend()
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(picture, format=target.suffix[1:].lower())
    save(target, picture.getvalue(), "plot")
