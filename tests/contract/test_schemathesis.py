import pytest

from tests.service.running import ROOT, run

pytestmark = pytest.mark.slow


def test_schemathesis_finds_nothing(server, tmp_path):
    command = ["schemathesis", "--config-file", ROOT / "schemathesis.toml", "run"]
    options = ["--url", server.url, "--max-examples=20", "--seed=1"]
    result = run(*command, ROOT / "openapi.yaml", *options, cwd=tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "Traceback" not in server.log()
