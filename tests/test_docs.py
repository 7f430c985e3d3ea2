"""The README and the manual, followed page by page as a reader would.

Each page's blocks run from the top, in a folder that holds `examples/` and every block with a
title, such as `csv title="counts.csv"`. A `json` block after a block with `curl` is the last
answer, perhaps rounded and abridged. A shell block that needs any program but `sellthrough` and
`curl` is not run, nor is `sellthrough serve`: only their `sellthrough` options are checked.
"""

import json
import re
import shlex
import shutil
from decimal import Decimal
from urllib.parse import unquote, urlsplit

import pytest
import yaml
from markdown_it import MarkdownIt
from typer.main import get_command
from typer.testing import CliRunner

from sellthrough_service.cli import app
from sellthrough_service.sets.config import load_sets
from tests.service.running import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
DEFAULT_ADDRESS = re.compile(r"^(http://)?(localhost|127\.0\.0\.1):8000(?=/)")


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    found = tokens(page)
    titles = [found[i + 1].content for i, token in enumerate(found) if token.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page):
    spans = [span for token in tokens(page) for span in token.children or []]
    urls = [urlsplit(span.attrGet("href") or span.attrGet("src") or "") for span in spans]
    for url in urls:
        if not url.scheme and (url.path or url.fragment):
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            yield target, unquote(url.fragment)


def commands(script):
    """The words of each. One goes on over a line's end after a backslash, or within quotes."""
    pending = ""
    for line in script.replace("\\\n", "").splitlines(keepends=True):
        pending += line
        try:
            words = shlex.split(pending, comments=True)
        except ValueError:
            continue
        pending = ""
        if words:
            yield words[:-1] if words[-1] == "&" else words
    assert not pending, "A quote is never closed."


def assert_shows(shown, real, where="answer"):
    if isinstance(shown, dict):
        for name, part in shown.items():
            assert name in real, where
            assert_shows(part, real[name], f"{where}/{name}")
    elif isinstance(shown, list) and shown:
        assert len(shown) <= len(real), where
        for i, part in enumerate(shown):
            assert_shows(part, real[i], f"{where}/{i}")
    elif isinstance(shown, Decimal):
        # To the digits shown, though the last of very many differ between processors.
        half_a_digit = 0.5 * 10.0 ** shown.as_tuple().exponent
        assert real == pytest.approx(float(shown), abs=half_a_digit, rel=1e-6), where
    else:
        assert real == shown, where


class Reader:
    def __init__(self, folder, url):
        self.folder, self.url = folder, url
        self.variables, self.answer = {}, None

    def follow(self, language, text):
        answer, self.answer = self.answer, None
        match language:
            case "sh" | "bash" | "shell":
                self.shell(list(commands(text)))
            case "python":
                exec(text.replace("http://localhost:8000", self.url), self.variables)
            case "yaml" if "parameter_sets" in yaml.safe_load(text):
                (self.folder / "shown.yaml").write_text(text, encoding="utf-8")
                assert load_sets(self.folder / "shown.yaml")
            case "json":
                shown = json.loads(text, parse_float=Decimal, parse_int=Decimal)
                if answer is not None:
                    assert_shows(shown, json.loads(answer))

    def shell(self, script):
        runnable = all(program in ("sellthrough", "curl") for program, *_ in script)
        for program, *words in script:
            if program == "sellthrough" and runnable and words[0] != "serve":
                result = CliRunner().invoke(app, words, catch_exceptions=False)
                assert result.exit_code == 0, result.output
            elif program == "sellthrough":
                get_command(app).commands[words[0]].make_context(words[0], words[1:])
            elif program == "curl" and runnable:
                self.curl(words)

    def curl(self, words):
        if not shutil.which("curl") or "--url-query" not in run("curl", "--help", "all").stdout:
            pytest.skip("The examples need curl 7.87 or later.")
        assert any(map(DEFAULT_ADDRESS.match, words)), "Examples call the default address."
        words = [DEFAULT_ADDRESS.sub(self.url, word) for word in words]
        result = run("curl", "-sS", "--fail-with-body", "--noproxy", "*", *words)
        assert result.returncode == 0, result.stderr + result.stdout
        # A batch answers 200 whatever becomes of its items.
        assert "urn:sellthrough:problem" not in result.stdout
        self.answer = result.stdout


@each_page
def test_the_examples_work(page, server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SELLTHROUGH_CONFIG", raising=False)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    blocks = [token for token in tokens(page) if token.type == "fence"]
    for block in blocks:
        if title := re.search(r'title="(.+?)"', block.info):
            (tmp_path / title[1]).write_text(block.content, encoding="utf-8")
    reader = Reader(tmp_path, server.url)
    for block in blocks:
        print(f"{page.name}, line {block.map[0] + 1}")  # pytest shows it on a failure
        reader.follow(block.info.partition(" ")[0], block.content)


@each_page
def test_the_links_lead_somewhere(page):
    broken = [
        f"{target}#{anchor}"
        for target, anchor in links(page)
        if not target.exists()
        or (anchor and target.suffix == ".md" and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    readme, *manual = PAGES
    assert set(manual) <= {target for target, _ in links(readme)}


@pytest.mark.parametrize(
    "shown", ['{"price": 26.75}', '{"price": null}', '{"cost": 1}', '{"warnings": []}']
)
def test_a_stale_answer_is_noticed(shown):
    real = {"price": 26.7434, "warnings": [{"code": "no_demand"}]}
    assert_shows({"price": Decimal("26.74")}, real)
    with pytest.raises(AssertionError):
        assert_shows(json.loads(shown, parse_float=Decimal), real)
