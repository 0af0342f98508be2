"""The photo sheet of a claim's packet."""

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from appraisals.access import claims_for, lock_for_edit
from appraisals.models import Claim
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.paper import Content, PaperForm, register

from .models import Photo
from .selectors import photos_of


class PhotoSheet(PaperForm[Claim]):
    key = "photos"
    title = "Photo Sheet"
    template = "print/photos.html"
    model = Claim
    has_blank = False

    def get(self, user: User, pk: int) -> Claim:
        return get_object_or_404(claims_for(user), pk=pk)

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
        }

    def page_url(self, record: Claim) -> str:
        return reverse("orchard:photos", args=[record.number])

    def reference(self, record: Claim) -> str:
        return record.number

    def lock(self, record: Claim, actor: User | None) -> None:
        lock_for_edit(record, actor)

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
