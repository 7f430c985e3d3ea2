"""Writing a command's files: whole or not at all, and never over what it reads."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from sellthrough import InputError


def check_targets(*inputs: Path | None, **targets: Path | None) -> None:
    """Call before the work, so that none is wasted. `targets` are named as their options."""
    taken = [path for path in inputs if path]
    for option, target in targets.items():
        if target is None:
            continue
        try:
            if any(_same(target, path) for path in taken):
                raise InputError(f"this command already uses {target}: choose another name", option)
            if target.is_dir():
                raise InputError(f"{target} is a folder: name a file", option)
            if not target.parent.is_dir():
                raise InputError(f"there is no folder {target.parent}", option)
        except OSError as error:
            raise InputError(f"cannot write {target}: {error.strerror}", option) from None
        taken.append(target)


def _same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return os.path.realpath(one) == os.path.realpath(other)


def deliver(output: Path | None, parts: Iterable[bytes]) -> None:
    if output:
        save(output, parts, "output")
    else:
        sys.stdout.buffer.writelines(parts)


def save(target: Path, content: bytes | Iterable[bytes], option: str) -> None:
    parts = [content] if isinstance(content, bytes) else content
    try:
        if target.exists() and not target.is_file():
            with target.open("wb") as file:  # a pipe or a device must be written to, not replaced
                file.writelines(parts)
        else:
            _replace(Path(os.path.realpath(target)), parts)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}", option) from None


def _replace(target: Path, parts: Iterable[bytes]) -> None:
    draft = target.with_name(f".sellthrough-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.writelines(parts)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
