"""Open a file by what it holds, not by its name, and refuse at once what is too large."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO

from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.header import find_header
from pecanclaims.core.tables.layout import (
    MOST_BYTES,
    ROWS_ABOVE_HEADER,
    Layout,
    RawRow,
    too_large,
    word_key,
)
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.sheets import Sheet
from pecanclaims.core.tables.text import SAVE_AS, TextFile
from pecanclaims.core.tables.workbook import OLD_EXCEL, Workbook, is_workbook

# Called with the bytes read so far and the bytes in all.
Progress = Callable[[int, int], None]
_USUAL_PACKING = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@dataclass(frozen=True)
class Source:
    rows: Iterator[RawRow]
    separator: str = ""
    # What a workbook hides, strikes through or leaves in doubt.
    sheet: Sheet = field(default_factory=Sheet)


@contextmanager
def open_source(file: IO[bytes], layout: Layout, sheet: str, progress: Progress) -> Iterator[Source]:
    size = file.seek(0, io.SEEK_END)
    if size > layout.most_bytes:
        raise too_large("The file is", layout.most_bytes)
    file.seek(0)
    start = file.read(4)
    file.seek(0)
    if start != b"PK\x03\x04":
        yield _sheet(file, size, layout, sheet) if start == OLD_EXCEL else _text(file, size, layout, progress)
        return
    try:
        with zipfile.ZipFile(file) as archive:
            if any(e.flag_bits & 1 or e.compress_type not in _USUAL_PACKING for e in archive.infolist()):
                raise TableError("The file has a password or an unusual compression. Save it without.")
            if is_workbook(archive):
                yield _sheet(file, size, layout, sheet)
            else:
                entry = _member(archive, layout)
                with archive.open(entry) as member:
                    yield _text(member, entry.file_size, layout, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise TableError("The file is damaged or cut short. Save or download it again.") from error


def _text(file: IO[bytes], size: int, layout: Layout, progress: Progress) -> Source:
    text = TextFile(file, layout, lambda done: progress(done, size))
    return Source(text.rows(), text.separator)


def _member(archive: zipfile.ZipFile, layout: Layout) -> zipfile.ZipInfo:
    if not layout.member:
        raise TableError(f"The file is a ZIP archive, or a spreadsheet of another format. {SAVE_AS}")
    entries = [
        entry
        for entry in archive.infolist()
        if layout.member in entry.filename.upper() and not entry.filename.startswith("__MACOSX")
    ]
    if len(entries) != 1:
        raise TableError(f"The archive must hold exactly one file with {layout.member} in its name.")
    if entries[0].file_size > layout.most_bytes:
        raise too_large("The archive unpacks to", layout.most_bytes)
    return entries[0]


def _sheet(file: IO[bytes], size: int, layout: Layout, wanted: str) -> Source:
    if size > MOST_BYTES:
        raise too_large("The workbook is", MOST_BYTES)
    book = Workbook(file)
    name = _choose(book, layout, wanted)
    sheet = book.sheet(name)
    if others := [other for other in book.sheets if other != name and book.rows(other, most=1)]:
        sheet.notes.append(f"Sheet {quote(name)} was read, and not {_listed(others)}.")
    if book.hidden_sheets:
        sheet.notes.append(f"Hidden sheets were not read: {_listed(book.hidden_sheets)}.")
    return Source(iter(sheet.rows.items()), sheet=sheet)


def _choose(book: Workbook, layout: Layout, wanted: str) -> str:
    """The sheet that was named, or else the only one with the right header."""
    if not book.sheets:
        raise TableError("The workbook has no visible sheet of cells.")
    names = [name for name in book.sheets if not wanted or word_key(name) == word_key(wanted)]
    if not names:
        raise TableError(f"The workbook has no sheet {quote(wanted)}. It has {_listed(book.sheets)}.")
    if len(names) == 1 or wanted in names:
        return wanted if wanted in names else names[0]
    tops = {name: book.rows(name, most=ROWS_ABOVE_HEADER + 2) for name in names}
    fitting = [name for name in names if _has_table(tops[name], layout)]
    if len(fitting) > 1:
        raise TableError(
            f"The sheets {_listed(fitting)} each hold such a table. "
            "Say which to read: Sheet on the page, --sheet on the command line."
        )
    return max(
        fitting or names, key=lambda name: max((len(layout.matches(c)) for _, c in tops[name]), default=0)
    )


def _has_table(rows: list[RawRow], layout: Layout) -> bool:
    try:
        return any(find_header(iter(rows), layout)[1])
    except TableError:
        return False


def _listed(names: list[str]) -> str:
    return ", ".join(map(quote, names))
