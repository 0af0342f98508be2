"""Taking scans in, reading them, and recording, attaching or leaving out their pages."""

import datetime
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import transaction

from appraisals.attachments.services import attach
from appraisals.models import Claim
from certifications.models import IssuedForm
from certifications.services.issued import note_receipt
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, Signature, Signer, StoredFile, User
from pecanclaims.core.scans.models import ScannedPage
from pecanclaims.core.scans.services import as_upload, read_on
from pecanclaims.core.signing.services import sign, sign_on_paper
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.core.transactions import write_transaction
from pecanclaims.core.uploads import Upload, page_count

from .access import own_stacks, pages_for
from .models import Outcome, Page, Stack

COMMAND = "receive_scans"


@dataclass(frozen=True)
class Received:
    """A checked file, stored before any lock is taken."""

    file: StoredFile
    pages: int

    @classmethod
    def of(cls, upload: Upload) -> "Received":
        return cls(upload.store(), page_count(upload))


class AlreadyDone(Refused):
    """Someone else, or a second click, dealt with the pages first."""


@transaction.atomic
def add_scans(*, actor: User | None, files: Sequence[Received], stack: Stack | None = None) -> Stack:
    """`actor` is None for the command. Files sent again lead to the stack in which they still wait."""
    if actor:
        require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    if stack and not (actor and own_stacks(actor).filter(pk=stack.pk)):
        raise PermissionDenied("Only a supervisor, or whoever began this stack, can add to it.")
    new = {each.file.sha256: each for each in files}
    stack = stack or _untouched(actor, set(new)) or records.create(Stack(owner=actor), actor=actor or COMMAND)
    known = set(stack.pages.filter(outcome=Outcome.WAITING).values_list("file__sha256", flat=True))
    for each in (each for sha256, each in new.items() if sha256 not in known):
        Page.objects.bulk_create(Page(stack=stack, file=each.file, number=n + 1) for n in range(each.pages))
        action = f"Received {each.file.name} into the inbox"
        records.log(stack, actor=actor or COMMAND, action=action, code="scans_received")
    return stack


def _untouched(actor: User | None, hashes: set[str]) -> Stack | None:
    stack = Stack.objects.filter(owner=actor, pages__file__sha256__in=hashes).last()
    held = set(stack.pages.values_list("file__sha256", "outcome")) if stack else None
    return stack if held == {(sha256, Outcome.WAITING) for sha256 in hashes} else None


def read_stack(*, stack: Stack, seconds: float = float("inf")) -> None:
    """Reads for about this long, outside any transaction. A later call goes on from there."""
    stop, unread = time.monotonic() + seconds, stack.pages.filter(scanned=None)
    for file in StoredFile.objects.filter(pk__in=unread.values("file")).order_by("pk"):
        for _ in read_on(as_upload(file), file.sha256):
            if time.monotonic() > stop:
                break
        read = dict(ScannedPage.objects.filter(sha256=file.sha256).values_list("number", "pk"))
        pages = list(unread.filter(file=file, number__lte=len(read)))
        for page in pages:
            page.scanned_id = read[page.number]
        Page.objects.bulk_update(pages, ["scanned"])
        if time.monotonic() > stop:
            return


@write_transaction
def record_form(
    *,
    actor: User,
    status: SigningStatus,
    pages: Sequence[Page],
    code: str,
    scan: Upload,
    received_on: datetime.date,
    dates: dict[Signer, datetime.date],
    name: str,
    sign_now: bool,
    save_answers: Callable[[], None] | None = None,
    ink_seen: bool = False,
    sheets_seen: bool = False,
) -> None:
    """`dates` are those of the signatures on the paper. With `sign_now`, the actor then signs as adjuster."""
    _close(actor, pages, Outcome.RECORDED, received_on)
    form, record = status.form, status.record
    if dates.get(Signer.INSURED, received_on) > received_on:
        raise Refused({"insured_signed_on": f"This is after the date received, {day(received_on)}."})
    if save_answers:
        save_answers()
    if dates or not sign_now:
        sign_on_paper(
            actor=actor,
            form=form,
            record=record,
            code=code,
            scan=scan,
            dates=dates,
            name=name,
            ink_seen=ink_seen,
            sheets_seen=sheets_seen,
        )
    if Signer.INSURED in dates and isinstance(record, IssuedForm):
        fresh = form.model._default_manager.get(pk=record.pk)
        note_receipt(fresh, actor=actor, received=True, on=received_on)
    if sign_now:
        on_screen = Signature.Method.SCREEN
        sign(actor=actor, form=form, record=record, signer=Signer.ADJUSTER, method=on_screen, code=code)


@transaction.atomic
def attach_pages(
    *,
    actor: User,
    claim: Claim,
    pages: Sequence[Page],
    title: str,
    file: StoredFile,
    received_on: datetime.date,
) -> None:
    _close(actor, pages, Outcome.ATTACHED, received_on)
    attach(actor=actor, to=claim, title=title[:200], file=file)


@transaction.atomic
def leave_out(*, actor: User, pages: Sequence[Page], received_on: datetime.date) -> None:
    """They stay in the upload, which is kept."""
    _close(actor, pages, Outcome.LEFT_OUT, received_on)
    action = f"Left out {'; '.join(map(str, pages))}"[:200]
    records.log(pages[0].stack, actor=actor, action=action, code="scans_left_out")


def _close(actor: User, pages: Sequence[Page], outcome: Outcome, received_on: datetime.date) -> None:
    require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    chosen = [page.pk for page in pages]
    if pages_for(actor).filter(pk__in=chosen).count() != len(chosen):
        raise PermissionDenied("These pages belong to a claim that is not yours.")
    waiting = Page.objects.filter(pk__in=chosen, outcome=Outcome.WAITING)
    if waiting.update(outcome=outcome, received_on=received_on) != len(chosen):
        raise AlreadyDone("These pages have already been dealt with.")
