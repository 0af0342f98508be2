"""Open a file by what it holds, not by its name, and refuse at once what is too large."""

import io
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO

from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.layout import (
    MOST_BYTES,
    MOST_UNPACKED_BYTES,
    ROWS_ABOVE_HEADER,
    Layout,
    RawRow,
    too_large,
    word_key,
)
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.text import SAVE_AS, TextFile
from pecanclaims.core.tables.workbook import Workbook

# Called with the bytes read so far and the bytes in all.
Progress = Callable[[int, int], None]
_USUAL_PACKING = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@dataclass(frozen=True)
class Source:
    rows: Iterator[RawRow]
    separator: str = ""


@contextmanager
def open_source(file: IO[bytes], layout: Layout, sheet: str, progress: Progress) -> Iterator[Source]:
    size = file.seek(0, io.SEEK_END)
    if size > layout.most_bytes:
        raise too_large("The file is", layout.most_bytes)
    file.seek(0)
    zipped = file.read(4) == b"PK\x03\x04"
    file.seek(0)
    if not zipped:
        yield _text(file, size, layout, progress)
        return
    try:
        with zipfile.ZipFile(file) as archive:
            if any(e.flag_bits & 1 or e.compress_type not in _USUAL_PACKING for e in archive.infolist()):
                raise TableError("The file has a password or an unusual compression. Save it without.")
            if "[Content_Types].xml" in archive.namelist():
                if size > MOST_BYTES:
                    raise too_large("The workbook is", MOST_BYTES)
                yield _sheet(Workbook(_unpacked(archive)), layout, sheet)
            else:
                entry = _member(archive, layout)
                with archive.open(entry) as member:
                    yield _text(member, entry.file_size, layout, progress)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
        raise TableError("The file is damaged or cut short. Save or download it again.") from error


def _unpacked(archive: zipfile.ZipFile) -> IO[bytes]:
    """Read in small pieces, an entry stops at the size it declares. openpyxl would read it at one go."""
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise too_large("The workbook unpacks to", MOST_UNPACKED_BYTES)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as copy:
        for name in set(archive.namelist()):
            with archive.open(name) as packed, copy.open(name, "w") as plain:
                shutil.copyfileobj(packed, plain)
    return out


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


def _sheet(book: Workbook, layout: Layout, wanted: str) -> Source:
    """The sheet that was named, or else the only one with the right header."""
    names = [name for name in book.sheets if not wanted or word_key(name) == word_key(wanted)]
    if not names:
        raise TableError(f"The workbook has no sheet {quote(wanted)}. It has {_listed(book.sheets)}.")
    if len(names) > 1:
        tops = {name: [cells for _, cells in book.rows(name, most=ROWS_ABOVE_HEADER)] for name in names}
        fitting = [name for name in names if any(not layout.missing(cells) for cells in tops[name][:-1])]
        if len(fitting) > 1:
            raise TableError(
                f"The sheets {_listed(fitting)} each hold such a table. "
                "Say which to read: Sheet on the page, --sheet on the command line."
            )
        nearest = max(names, key=lambda name: max((len(layout.matches(c)) for c in tops[name]), default=0))
        names = fitting or [nearest]
    return Source(iter(book.rows(names[0])))


def _listed(names: list[str]) -> str:
    return ", ".join(map(quote, names))
