"""A small xlsx workbook can fill the memory once it is opened, so it is measured first."""

import io
import re
import zipfile
from typing import IO
from xml.parsers import expat

from sellthrough_service.files.workbooks.sheet import check_size, check_span

_PLACE = re.compile(r"([A-Za-z]{1,9})(\d{1,12})")


def check_unpacked_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = sorted(archive.infolist(), key=lambda part: "strings" not in part.filename.lower())
        gauge = _Gauge()
        gauge.add(sum(part.file_size for part in parts))
        for part in parts:
            with archive.open(part) as file:
                if part.filename.lower().endswith((".xml", ".rels")):
                    gauge.measure(file)
                while file.read(2**20):  # To the end, where a false size fails the checksum.
                    pass


class _Gauge:
    """Counts a shared text once for each cell that shows it, and a sheet with all its gaps."""

    def __init__(self) -> None:
        self.size = 0
        self.shared_sizes: list[int] = []

    def add(self, size: int) -> None:
        self.size += size
        check_size(self.size)

    def measure(self, part: IO[bytes]) -> None:
        self.height = self.width = self.row = self.column = 0
        self.in_shared_text = self.in_shared_cell = False
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        parser.ParseFile(part)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "c":
                self.in_shared_cell = attributes.get("t") == "s"
                self.column += 1
                if place := _PLACE.fullmatch(attributes.get("r", "")):
                    self.row, self.column = int(place[2]), 0
                    for letter in place[1].upper():
                        self.column = 26 * self.column + ord(letter) - ord("A") + 1
            case "v" | "is":
                self.height, self.width = max(self.height, self.row), max(self.width, self.column)
                check_span(self.height, self.width)
            case "row":
                number = attributes.get("r", "")[:12]
                self.row, self.column = int(number) if number.isdecimal() else self.row + 1, 0
            case "si":
                self.in_shared_text = True
                self.shared_sizes.append(0)

    def _text(self, text: str) -> None:
        if self.in_shared_text:
            self.shared_sizes[-1] += len(text)
        elif self.in_shared_cell and text.isdecimal() and int(text[:12]) < len(self.shared_sizes):
            self.add(self.shared_sizes[int(text[:12])])
