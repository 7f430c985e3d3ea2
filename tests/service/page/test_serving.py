"""What the page needs of the service. These need no browser."""

import re

import numpy as np

from sellthrough import History
from sellthrough_service.studies.points import MAX_POINTS, latest_points
from tests.service.answers import accepted, refusal
from tests.service.running import ROOT

SALES = (ROOT / "examples/sales.csv").read_text(encoding="utf-8")


def calibrate(client, **query):
    headers = {"Content-Type": "text/csv"}
    return client.post("/calibrate", content=SALES, params=query, headers=headers)


def test_the_page_and_its_files_come_from_here_and_may_load_nothing_else(client):
    links = re.findall(r'(?:src|href)="(.*?)"', client.get("/").text)
    assert "static/main.js" in links
    for link in ["", *links]:
        response = client.get(f"/{link}")
        assert response.status_code == 200
        assert response.headers["Content-Security-Policy"].startswith("default-src 'none';")
    refusal(client.get("/static/zebra.js"), 404)


def test_a_calibration_has_the_latest_rows_only_when_asked(client):
    assert "points" not in accepted(calibrate(client))
    rows = [line.split(",") for line in SALES.splitlines() if ",coat," in line]
    assert accepted(calibrate(client, points=2))["points"][0] == {
        "id": "coat",
        "t": [len(rows) - 2, len(rows) - 1],
        "price": [float(row[2]) for row in rows[-2:]],
        "sold": [float(row[3]) for row in rows[-2:]],
    }
    assert refusal(calibrate(client, points=10_001))["errors"][0]["pointer"] == "/points"


def test_many_series_share_the_limit_on_points():
    series, t = np.divmod(np.arange(300_000), 3_000)
    ones = np.ones(len(t))
    history = History(series=series.astype(str).tolist(), t=t, price=ones, sold=ones)
    assert sum(len(points.t) for points in latest_points(history, 3_000)) == MAX_POINTS
