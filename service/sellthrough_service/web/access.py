"""Who may use the service: its API keys, and where it may listen without any."""

import re
from collections.abc import Mapping
from hashlib import sha256
from hmac import compare_digest
from ipaddress import ip_address
from pathlib import Path
from typing import Literal

from sellthrough.fields import Frozen
from sellthrough_service.errors import ConfigError

Right = Literal["read", "write"]

MAX_KEYS = 100
_MAX_FILE_BYTES = 64 * 2**10
# What RFC 6750 lets a Bearer token hold.
_KEY = re.compile(r"[A-Za-z0-9._~+/=-]{16,256}")
_VARIABLES: dict[Right, str] = {"read": "SELLTHROUGH_READ_KEYS", "write": "SELLTHROUGH_WRITE_KEYS"}


class Access(Frozen):
    # Only digests are kept: they are all of one length, and no log or file can give a key away.
    keys: tuple[tuple[bytes, Right], ...] = ()
    allow_no_key: bool = False

    def right_of(self, key: bytes) -> Right | None:
        """Every key is compared in full, so the time taken says nothing about any of them."""
        digest, found = sha256(key).digest(), None
        for known, right in self.keys:
            if compare_digest(digest, known):
                found = right
        return found


def key_id(authorization: str) -> str | None:
    """A name for the key in this header, from which the key cannot be found."""
    key = authorization.partition(" ")[2].strip()
    return sha256(key.encode("latin-1")).hexdigest()[:12] if key else None


def load_access(environment: Mapping[str, str], host: str, *, allow_no_key: bool) -> Access:
    rights: dict[bytes, Right] = {}
    given = []
    for right, variable in _VARIABLES.items():
        for source in (variable, f"{variable}_FILE"):
            if (value := environment.get(source)) is None:
                continue
            given.append(source)
            for key in _keys(source, value if source == variable else _read(source, value)):
                if rights.setdefault(sha256(key.encode()).digest(), right) != right:
                    raise ConfigError(f"{source}: has a key that is also a read key")
    if len(rights) > MAX_KEYS:
        raise ConfigError(f"There are {len(rights):,} API keys; the limit is {MAX_KEYS}.")
    if given and not rights:
        # Most likely a secret that failed to arrive, which must not leave the service open.
        raise ConfigError(f"{given[0]}: is set, but holds no key")
    if not (rights or allow_no_key or _is_loopback(host)):
        raise ConfigError(
            f"Other machines could reach {host!r}, and no API key is set. Put one in "
            "SELLTHROUGH_WRITE_KEYS or SELLTHROUGH_READ_KEYS (`openssl rand -hex 24` makes one), "
            "or let everyone in with --allow-no-key or SELLTHROUGH_ALLOW_NO_KEY=1."
        )
    return Access(keys=tuple(rights.items()), allow_no_key=allow_no_key)


def _keys(source: str, text: str) -> list[str]:
    keys = text.replace(",", " ").split()
    for number, key in enumerate(keys, 1):
        if not _KEY.fullmatch(key):
            raise ConfigError(
                f"{source}: key {number} must have 16 to 256 letters, digits or ._~+/=-"
            )
    return keys


def _read(source: str, path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            content = file.read(_MAX_FILE_BYTES + 1)
    except OSError as error:
        # Without the path, which may be a key that was put in the wrong variable.
        raise ConfigError(f"{source}: its file cannot be read: {error.strerror}") from None
    if len(content) > _MAX_FILE_BYTES:
        raise ConfigError(f"{source}: its file is over {_MAX_FILE_BYTES // 2**10} KiB")
    return content.decode("utf-8-sig", errors="replace")


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
