"""Reading a claim's photos, notes and held entries."""

from django.db.models import Q, QuerySet

from appraisals.models import Claim
from appraisals.models.claim import EDITABLE
from pecanclaims.core.models import Event, StoredFile

from .models import Entry, Note, Photo

HELD = Q(state=Entry.State.HELD)
SUBJECT = ("stand__stage_block", "tree__stand__stage_block", "added_by")


def has_evidence(claim: Claim) -> bool:
    return claim.photos.exists() or claim.notes.exists()


def photos_of(claim: Claim) -> QuerySet[Photo]:
    return claim.photos.select_related("original", "preview", *SUBJECT)


def notes_of(claim: Claim) -> QuerySet[Note]:
    return claim.notes.select_related(*SUBJECT)


def photo_files(claim: Claim) -> list[tuple[str, StoredFile]]:
    """Each original, under a distinct name that starts with its number on the photo sheet."""
    originals = [photo.original for photo in photos_of(claim)]
    return [(f"{number:03}-{file.name}", file) for number, file in enumerate(originals, 1)]


def held_entries(claim: Claim) -> QuerySet[Entry]:
    return claim.orchard_entries.filter(HELD)


def count_held(claim: Claim) -> int:
    return Entry.objects.filter(HELD, claim=claim).count()


def claim_to_change(claim: Claim) -> Claim | None:
    """Where held entries can go: the claim itself or, once it is frozen, its open correction."""
    if claim.is_editable:
        return claim
    return claim.corrections.filter(status__in=EDITABLE).first()


def revision_of(claim: Claim) -> int:
    """Rises with every change to the claim or its policy."""
    return Event.objects.filter(policy_id=claim.unit.policy_id).values_list("pk", flat=True).last() or 0
