"""Attaching and removing documents. They change no figure, so a finalized claim still takes one."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from appraisals.access import lock_claim
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import StoredFile, User
from policies.access import lock_for_change
from policies.models import Policy

from .models import Attachment


@transaction.atomic
def attach(*, actor: User, to: Claim | Policy, title: str, file: StoredFile) -> Attachment:
    attachment = Attachment(title=" ".join(title.split()), file=file, added_by=actor)
    if isinstance(to, Claim):
        attachment.claim, attachment.policy = lock_claim(to, actor), to.unit.policy
    else:
        attachment.policy = lock_for_change(to.pk, actor)
    return records.create(attachment, actor=actor)


@transaction.atomic
def remove_attachment(*, actor: User, attachment: Attachment, version: int | None, reason: str) -> None:
    """The file stays in storage, and the history names it."""
    lock_for_change(attachment.policy_id, actor)
    if attachment.added_by_id != actor.pk and not actor.is_supervisor:
        raise PermissionDenied("Only a supervisor, or whoever attached a document, can remove it.")
    claims = Claim.objects.filter(unit__policy=attachment.policy_id, finalization__isnull=False)
    relied_on = claims.filter(pk=attachment.claim_id) if attachment.claim_id else claims
    if not actor.is_supervisor and relied_on.exists():
        raise Refused("A finalized claim may rest on this document, so only a supervisor can remove it.")
    if not reason.strip():
        raise Refused({"reason": "Say why the document is removed."})
    records.delete(attachment, actor=actor, version=version, reason=reason)
