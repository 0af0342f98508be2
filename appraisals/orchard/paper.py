"""The photo sheet of a claim's packet."""

from django.utils import timezone

from appraisals.models import Claim
from appraisals.paper.base import WholeClaimPaper
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.paper import Content, register

from .models import Photo
from .selectors import notes_of, photos_of


class PhotoSheet(WholeClaimPaper):
    key = "photos"
    title = "Photo Sheet"
    template = "print/photos.html"
    route = "orchard:photos"
    has_blank = False

    def content(self, record: Claim, *, blank: bool = False) -> Content:
        policy = record.unit.policy
        photos = [_printed(number, photo) for number, photo in enumerate(photos_of(record), 1)]
        return {
            "insured": policy.insured.name,
            "policy": policy.number,
            "unit": record.unit.number,
            "crop_year": str(policy.crop_year),
            "claim": record.number,
            "rows": [photos[start : start + 2] for start in range(0, len(photos), 2)],
            "notes": [
                {"subject": note.subject, "on": day(note.written_at), "text": note.text}
                for note in notes_of(record)
            ],
        }

    def signers(self, record: Claim) -> tuple[Signer, ...]:
        return ()


def _printed(number: int, photo: Photo) -> Content:
    """Names the picture by its hash, so that the stored content stays small."""
    return {
        "number": number,
        "subject": photo.subject,
        "caption": photo.caption,
        "taken": f"{timezone.localtime(photo.taken_at):%m/%d/%Y %I:%M %p %Z}" if photo.taken_at else "",
        "place": photo.place,
        "preview": photo.preview.sha256,
    }


PHOTO_SHEET = register(PhotoSheet())
