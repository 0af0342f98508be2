"""Rows of a delimited text file, streamed: its encoding and separator are worked out from its start."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import IO

from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.layout import MEGABYTE, ROWS_ABOVE_HEADER, Layout, RawRow
from pecanclaims.core.tables.problems import Problem, TableError

SEPARATORS = ",;\t|"
SAVE_AS = "Save it as CSV UTF-8 or as an Excel workbook (.xlsx)."

_START = 64 * 1024
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = (
    (b"%PDF", "a PDF"),
    ((b"\x89PNG", b"\xff\xd8\xff"), "a picture"),
    (b"\x1f\x8b", "compressed with gzip"),
    ((b"<?xml", b"<html", b"<!DOCTYPE", b"<table"), "a web page or XML"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Western names in Windows-1252 have accented letters here and there. Other code pages read as it
# give runs of them, capitals and dashes inside words, and signs that no name has.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üÿœŒšŠ‘’“”–—…€°§®©™•½¼¾×\xa0]|[À-ÿ]{3}|[a-z][À-ÜŒŠ]|[a-z][–—°§®©™•½¼¾×][a-z]"
)


class TextFile:
    def __init__(self, file: IO[bytes], layout: Layout, progress: Callable[[int], None]) -> None:
        start = file.read(_START)
        file.seek(0)
        for signature, name in _OTHER_FORMATS:
            if start.startswith(signature):
                raise TableError(f"The file is {name}, which cannot be read. {SAVE_AS}")
        self.file, self.progress = file, progress
        self.encoding = _encoding(start)
        opening = start.decode(self.encoding, "replace")
        self.separator = max(SEPARATORS, key=lambda separator: _header_score(opening, separator, layout))

    def rows(self) -> Iterator[RawRow]:
        """Rows numbered as a spreadsheet would show them."""
        number = 0
        lines = self._lines()
        try:
            for number, cells in enumerate(_split(lines, self.separator), start=1):
                yield number, cells
        except csv.Error:
            message = 'A quotation mark (") opens a value and none closes it, or a value is far too long.'
            raise TableError(Problem(message, number + 1)) from None
        except UnicodeError:
            raise TableError(f"The file is cut short or is not {self.encoding.upper()}. {SAVE_AS}") from None

    def _lines(self) -> Iterator[str]:
        # Bytes that are not UTF-8 are kept, for `from_windows` to read in the cells that matter.
        text = io.TextIOWrapper(self.file, self.encoding, "surrogateescape", newline="")
        try:
            for count, line in enumerate(iter(lambda: text.readline(MEGABYTE), ""), start=1):
                if len(line) == MEGABYTE:
                    raise TableError(f"Line {count:,} is longer than the limit of 1 MB. {SAVE_AS}")
                if count % 10_000 == 0:
                    self.progress(self.file.tell())
                yield line
        finally:
            if not self.file.closed:
                text.detach()  # The file is the caller's to close.


def is_windows(cell: str) -> bool:
    return not cell.isascii() and bool(_STRAY_BYTE.search(cell))


def from_windows(cell: str) -> str:
    """Read the bytes of a cell that were not UTF-8 as Windows-1252, unless that gives nonsense."""
    text = _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), cell)
    if _NOT_WESTERN.search(text):
        raise ValueError(f"{quote(text)} is in an encoding other than UTF-8 or Windows-1252. {SAVE_AS}")
    return text


def _encoding(start: bytes) -> str:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[::2].count(0) > len(start) / 4 else "utf-8-sig"


def _split(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    """Lenient about spaces around quotes, but a quote left open must not swallow the rows below it."""
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    for cells in csv.reader(watched(), delimiter=separator, skipinitialspace=True):
        if ended:
            raise csv.Error
        yield cells


def _header_score(opening: str, separator: str, layout: Layout) -> int:
    lines = islice(filter(str.strip, opening.splitlines()), ROWS_ABOVE_HEADER + 1)
    return max((len(layout.matches(line.split(separator))) for line in lines), default=0)
