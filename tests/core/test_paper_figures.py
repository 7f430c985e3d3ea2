import pytest
from matplotlib.image import imread

from examples.paper_figures import brownian_stock, diffusion_stock, main


@pytest.mark.slow
def test_the_script_draws_nine_figures_and_the_table(tmp_path):
    main([str(tmp_path / "figures"), "--paths", "200"])
    pictures = [imread(path) for path in tmp_path.glob("figures/*.png")]
    assert len(pictures) == 9
    # Axes and text are grey, so any colour is data.
    assert all((picture[..., 0] != picture[..., 2]).sum() > 500 for picture in pictures)
    rows = (tmp_path / "figures/profit-table.md").read_text(encoding="utf-8").splitlines()[-4:]
    assert [row.split(" | ")[0] for row in rows] == ["| 0.05", "| 0.1", "| 0.2", "| 0.4"]


def test_stock_rises_under_brownian_increments_only():
    def rises(figure):
        stocks = [line.get_ydata() for line in figure.axes[0].lines]
        return [bool((stock[1:] > stock[:-1]).any()) for stock in stocks]

    assert rises(brownian_stock()) == [True] * 6
    assert rises(diffusion_stock()) == [False] * 6
