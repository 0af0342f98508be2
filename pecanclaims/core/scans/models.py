import base64

from django.db import models

from ..models import AppendOnly, Document


class ScannedPage(AppendOnly):
    """What was read on one page of a file. The same bytes are read once, wherever they are sent."""

    sha256 = models.CharField(max_length=64)
    number = models.PositiveIntegerField()
    pages = models.PositiveIntegerField("pages in the file")
    # Of the picture, so that the same page is known in another file.
    fingerprint = models.CharField(max_length=64, db_index=True)
    code = models.CharField("version code", max_length=9, blank=True, db_index=True)
    # Empty with a code, too, if no printing on record has it.
    document = models.ForeignKey(Document, null=True, on_delete=models.PROTECT, related_name="+")
    sheet = models.PositiveIntegerField(null=True)
    sheets = models.PositiveIntegerField("sheets in the form", null=True)
    turns = models.PositiveSmallIntegerField("quarter turns to the left that set it upright", default=0)
    # For each signature box on the sheet, by signer: true, false, or null where the scan does not show it.
    ink = models.JSONField(default=dict)
    # Of a page with no code. Empty if release 0.2.0 read it.
    is_blank = models.BooleanField(null=True)
    # JPEGs: the signature block, or the whole page if it could not be placed; and the insured's columns.
    picture = models.BinaryField(default=b"")
    entries = models.BinaryField(default=b"")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["sha256", "number"], name="page_read_once")]

    def __str__(self) -> str:
        return f"Page {self.number}"

    @property
    def is_draft(self) -> bool:
        """Whether it says that it is not for signature."""
        return bool(self.document and self.document.printed["mark"])

    @property
    def inked_boxes(self) -> int:
        return sum(map(bool, self.ink.values()))

    @property
    def picture_url(self) -> str:
        return _data_url(self.picture)

    @property
    def entries_url(self) -> str:
        return _data_url(self.entries)


def _data_url(jpeg: bytes | memoryview) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}" if jpeg else ""
