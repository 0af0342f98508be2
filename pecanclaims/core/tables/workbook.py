"""A workbook of any format that we read, as text that says what each cell holds."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO

from pecanclaims.core.tables.layout import MOST_UNPACKED_BYTES, RawRow, too_large
from pecanclaims.core.tables.ods import MEDIA_TYPE, OdsBook
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.sheets import NO_RESULT, Sheet
from pecanclaims.core.tables.xls import XlsBook
from pecanclaims.core.tables.xlsx import XlsxBook

__all__ = ["NO_RESULT", "OLD_EXCEL", "Workbook", "is_workbook"]

OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        with _understood():
            self.book = _open(file)
        self.sheets, self.hidden_sheets = self.book.visible, self.book.hidden

    def sheet(self, name: str, *, most: int | None = None) -> Sheet:
        with _understood():
            return self.book.read(name, most)

    def rows(self, name: str, *, most: int | None = None) -> list[RawRow]:
        """The rows of a sheet that hold anything, or only the first `most` of them."""
        return list(islice(self.sheet(name, most=most).rows.items(), most))


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return "[Content_Types].xml" in archive.namelist() or _is_ods(archive)


def _is_ods(archive: zipfile.ZipFile) -> bool:
    if "mimetype" not in archive.namelist():
        return False
    with archive.open("mimetype") as file:
        return file.read(len(MEDIA_TYPE)) == MEDIA_TYPE


def _open(file: IO[bytes]) -> XlsxBook | XlsBook | OdsBook:
    file.seek(0)
    if file.read(len(OLD_EXCEL)) == OLD_EXCEL:
        return XlsBook(OLD_EXCEL + file.read())
    archive = zipfile.ZipFile(file)
    # An entry is read in small pieces, and so stops at the size that it declares.
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise too_large("The workbook unpacks to", MOST_UNPACKED_BYTES)
    return OdsBook(archive) if _is_ods(archive) else XlsxBook(archive)


@contextmanager
def _understood() -> Iterator[None]:
    """A damaged file can make a reader raise almost anything."""
    try:
        yield
    except TableError:
        raise
    except Exception as error:
        message = "The workbook is damaged. Open it in a spreadsheet program and save it again as .xlsx."
        raise TableError(message) from error
