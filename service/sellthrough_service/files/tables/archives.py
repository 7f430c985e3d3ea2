"""Taking a file out of its gz or zip, within the limit on its unpacked size."""

import gzip
import io
import lzma
import zipfile
import zlib
from pathlib import PurePosixPath
from typing import IO

from sellthrough import InputError
from sellthrough_service.files.limits import Limits

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
)
_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
_TABLES = {".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet"}


def unpacked(content: bytes, asked: str | None, limits: Limits) -> bytes:
    """`asked` names a file in a zip of several. Anything but a gz or a zip is given back."""
    try:
        if content.startswith(b"\x1f\x8b"):
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as packed:
                return _within(packed, limits)
        if content.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                if not _WORKBOOK_PARTS & set(archive.namelist()):
                    with archive.open(_choose(archive, asked)) as file:
                        return _within(file, limits)
    except InputError:
        raise
    except DAMAGE:
        raise InputError("the file is damaged, or has a password: save it again") from None
    return content


def _choose(archive: zipfile.ZipFile, asked: str | None) -> zipfile.ZipInfo:
    paths = {PurePosixPath(part.filename): part for part in archive.infolist() if not part.is_dir()}
    # macOS adds a hidden twin of each file.
    tables = [p for p in paths if p.suffix.lower() in _TABLES and not p.name.startswith(".")]
    if not tables:
        raise InputError("the archive is no xlsx workbook, and holds no CSV or other table")
    if len(tables) > 1:
        listed = ", ".join(repr(str(path)) for path in tables[:20])
        tables = [path for path in tables if asked in (str(path), path.name)]
        if len(tables) != 1:
            raise InputError(f"name one of the archive's files: {listed}", "sheet")
    part = paths[tables[0]]
    # Python unpacks the other methods a whole block at a time, whatever size that has.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the archive is packed in an unusual way: unpack it, or use plain zip")
    return part


def _within(file: IO[bytes] | gzip.GzipFile, limits: Limits) -> bytes:
    content = io.BytesIO()
    while block := file.read(2**20):
        if content.tell() + len(block) > limits.unpacked_bytes:
            raise InputError(f"the file unpacks to more than {limits.unpacked_bytes // 2**20} MiB")
        content.write(block)
    return content.getvalue()
