import pickle

import pytest

from sellthrough_service.errors import ConfigError
from sellthrough_service.web.access import MAX_KEYS, load_access
from tests.service.running import run

READ, WRITE, NEXT = "reader-0123456789", "writer-0123456789", "next+writer/01234="


def load(host="127.0.0.1", allow_no_key=False, **variables):
    environment = {f"SELLTHROUGH_{name}": str(value) for name, value in variables.items()}
    return load_access(environment, host, allow_no_key=allow_no_key)


def test_keys_come_from_variables_and_files_together(tmp_path):
    file = tmp_path / "keys"
    file.write_bytes(f"\ufeff{NEXT}\r\n\r\n".encode())
    access = load(READ_KEYS=f"{READ}, {READ}2", WRITE_KEYS=WRITE, WRITE_KEYS_FILE=file)
    rights = [access.right_of(key.encode()) for key in (READ, f"{READ}2", WRITE, NEXT)]
    assert rights == ["read", "read", "write", "write"]
    for near in ("", WRITE[:-1], f"{WRITE}0", WRITE.upper()):
        assert access.right_of(near.encode()) is None
    assert WRITE.encode() not in pickle.dumps(access)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"WRITE_KEYS": f"{WRITE},secret"}, "WRITE_KEYS: key 2 must have 16 to 256"),
        ({"READ_KEYS": f'"{READ}"'}, "READ_KEYS: key 1 must have"),
        ({"READ_KEYS": READ, "WRITE_KEYS": READ}, "also a read key"),
        ({"WRITE_KEYS": " "}, "WRITE_KEYS: is set, but holds no key"),
        ({"WRITE_KEYS_FILE": WRITE}, "WRITE_KEYS_FILE: its file cannot be read"),
        ({"READ_KEYS": ",".join(f"{READ}{n}" for n in range(MAX_KEYS + 1))}, "the limit is 100"),
    ],
)
def test_a_bad_key_is_refused_without_being_shown(variables, message):
    with pytest.raises(ConfigError, match=message) as refusal:
        load(allow_no_key=True, **variables)
    assert [key for key in (READ, WRITE, "secret") if key in str(refusal.value)] == []


def test_a_huge_key_file_is_refused(tmp_path):
    (tmp_path / "keys").write_text(f"{READ}\n" * 10_000)
    with pytest.raises(ConfigError, match="over 64 KiB"):
        load(READ_KEYS_FILE=tmp_path / "keys")


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.1.1", "::1", "localhost"])
def test_loopback_needs_no_key(host):
    assert load(host).keys == ()


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example"])
def test_any_other_address_needs_a_key_or_the_opt_out(host):
    with pytest.raises(ConfigError, match="no API key is set"):
        load(host)
    assert load(host, READ_KEYS=READ, WRITE_KEYS="").keys
    assert load(host, allow_no_key=True).allow_no_key


def test_the_command_says_how_to_open_the_service_to_others(tmp_path):
    # The config is missing so that nothing could listen, even if the keys went unchecked.
    result = run("sellthrough", "serve", "--host", "0.0.0.0", "--config", tmp_path / "none.yaml")
    assert result.returncode == 1
    (line,) = result.stderr.splitlines()
    assert "SELLTHROUGH_WRITE_KEYS" in line
    assert "--allow-no-key" in line
