"""Notes which claims were written to. Nothing is decided here: `standings` reads the notes."""

from appraisals.models import Claim
from pecanclaims.core.models import Event

from .models import Change


def note_change(instance: Claim | Event, raw: bool = False, **_: object) -> None:
    claim_id = instance.pk if isinstance(instance, Claim) else instance.claim_id
    if claim_id and not raw:
        Change.objects.create(claim_id=claim_id)
