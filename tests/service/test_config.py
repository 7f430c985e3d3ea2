import re

import pytest

from sellthrough import Linear, Parameters
from sellthrough_service.errors import ConfigError
from sellthrough_service.sets.config import load_sets
from tests.service.running import ROOT

SHOP = """\
parameter_sets:
  crème:
    demand: {kind: linear, q1: 1500.5, q2: 1}
    horizon: 12
    seasonality: [1, 1.5]
"""
CREME = Parameters(demand=Linear(q1=1500.5, q2=1), horizon=12, seasonality=(1, 1.5))


@pytest.fixture
def load(tmp_path):
    def write_and_load(text, encoding="utf-8"):
        (tmp_path / "shop.yaml").write_bytes(text.encode(encoding))
        return load_sets(tmp_path / "shop.yaml")

    return write_and_load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_any_unicode_file_from_windows_is_read(load, encoding):
    assert load(SHOP.replace("\n", "\r\n"), encoding) == {"crème": CREME}


def test_a_code_page_is_read_with_a_warning(load, caplog):
    assert load(SHOP, "cp1252") == {"crème": CREME}
    assert "shop.yaml: Read as cp1252" in caplog.text


def test_a_stray_byte_does_not_garble_the_other_names(tmp_path):
    (tmp_path / "shop.yaml").write_bytes(f"# déjà brûlée\n{SHOP}".encode() + b"# \xe9")
    with pytest.raises(ConfigError, match=r"shop\.yaml: line 7 .*save the file as UTF-8"):
        load_sets(tmp_path / "shop.yaml")


@pytest.mark.parametrize("twelve", ["012", "12.", "1.2e1", "12e0", "+12"])
def test_numbers_are_read_as_people_mean_them(load, twelve):
    assert load(SHOP.replace("12", twelve)) == {"crème": CREME}


@pytest.mark.parametrize("seasonality", ["[1,1.5]", "[1,\n      1.5]", "\n    - 1\n    - 1.5"])
def test_a_list_may_be_laid_out_in_any_consistent_way(load, seasonality):
    assert load(SHOP.replace("[1, 1.5]", seasonality)) == {"crème": CREME}


@pytest.mark.parametrize("name", ["00123", "no", "null", "1.10", "2024-01-31"])
def test_a_name_stays_as_written(load, name):
    assert list(load(SHOP.replace("crème", name))) == [name]


def test_a_set_may_build_on_another(load):
    sets = load(SHOP.replace("crème:", "crème: &base") + "  flan: {<<: *base, horizon: 3}")
    assert sets == {"crème": CREME, "flan": CREME.replace(horizon=3)}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("12", "-1", "parameter_sets.crème.horizon: "),
        ("12", '"12"', "horizon: '12' is text"),
        ("12", "1,200", "horizon: '1,200' is text"),
        ("12", "1:30", "horizon: '1:30' is text"),
        ("12", ".nan", "horizon: "),
        ("12", "12\n    horizon: 13", "line 5: 'horizon' is repeated"),
        ("12", "!!python/name:os.sep", "line 4: "),
        ("seasonality", "seasons", "crème.seasons: there is no such field"),
        ("1500.5", "1500,5", "crème.demand.5: there is no such field"),
        ("[1, 1.5]", "[1,0, 1,5]", "line 5: a comma in this list may be part of a number"),
        ("    horizon", "\thorizon", "Line 4 has a tab"),
        ("horizon: ", "horizon:\xa0", "Line 4 has a tab or a special space"),
        ("crème", "a/b", "parameter_sets.a/b"),
        pytest.param("12", "[" * 200_000, "depth", id="deep"),
        pytest.param(SHOP, "", "parameter_sets: this field is required", id="empty"),
        pytest.param(SHOP, "#" * (16 * 2**20 + 1), "16 MiB", id="huge"),
    ],
)
def test_a_fault_is_named_with_its_file_and_place(load, old, new, message):
    with pytest.raises(ConfigError, match=rf"shop\.yaml.*{re.escape(message)}"):
        load(SHOP.replace(old, new))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ConfigError, match=r"absent\.yaml: No such file"):
        load_sets(tmp_path / "absent.yaml")


def manual():
    return (ROOT / "docs/configuration.md").read_text(encoding="utf-8")


def test_the_manual_lists_exactly_the_fields_of_a_set():
    section = manual().partition("\n## Parameter set\n")[2].partition("\n#")[0]
    listed = dict(re.findall(r"^\| `(\w+)` \| (\w+) \|", section, re.MULTILINE))
    assert listed == {
        name: "required" if field.is_required() else f"{field.default}".lower().removesuffix(".0")
        for name, field in Parameters.model_fields.items()
    }
