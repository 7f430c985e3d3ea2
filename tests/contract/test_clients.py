import json
import shutil
import sys
from pathlib import Path

import pytest

from tests.service.running import ROOT, run

pytestmark = pytest.mark.slow

HERE = Path(__file__).parent
# Both prices sell the stock just in time: q1 − s. The batch's second item is after the horizon.
EXPECTED = {
    "price": pytest.approx(1.75),
    "batch": [pytest.approx(1), 422],
    "volatility": 0.1,
    "refusal": "/parameter_set",
    # Twice the price sells a quarter as much.
    "elasticity": pytest.approx(2, abs=0.01),
    "horizon": 4,
}


def output(*command, **options):
    result = run(*command, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_a_generated_python_client_works(server, tmp_path):
    options = ["--meta=none", "--output-path=sellthrough_client", "--fail-on-warning"]
    document = ROOT / "openapi.yaml"
    output("openapi-python-client", "generate", "--path", document, *options, cwd=tmp_path)
    seen = output(sys.executable, HERE / "shop.py", server.url, PYTHONPATH=str(tmp_path))
    assert json.loads(seen) == EXPECTED


def test_a_generated_typescript_client_works(server, tmp_path):
    shutil.copytree(HERE / "typescript", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "openapi.yaml", tmp_path)
    output("npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", cwd=tmp_path)
    output("npm", "run", "generate", cwd=tmp_path)
    output("npm", "run", "compile", cwd=tmp_path)
    assert json.loads(output("node", "shop.js", server.url, cwd=tmp_path)) == EXPECTED
