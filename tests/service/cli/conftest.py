import json
import shlex
import shutil

import pytest
from typer.testing import CliRunner

from sellthrough_service.cli import app
from tests.service.running import ROOT


class Shell:
    """Runs commands in this process, in a folder that holds the example sales.csv."""

    def __call__(self, line, status=0):
        result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def json(self, line, status=0):
        return json.loads(self(f"{line} --json", status).stdout)

    def refusal(self, line):
        result = self(line, status=1)
        assert result.stdout == "" or "--output" in line
        *_, cause = result.stderr.splitlines()
        assert cause.startswith("sellthrough: ")
        return cause.removeprefix("sellthrough: ")


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SELLTHROUGH_CONFIG", raising=False)
    shutil.copy(ROOT / "examples/sales.csv", tmp_path)
    (tmp_path / "counts.csv").write_text("t,s,price\n0,1,\n0.1,0.88,0.5\n")
    return Shell()
