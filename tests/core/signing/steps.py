"""Getting a form signed in a test."""

import hashlib
import uuid
from contextlib import contextmanager
from unittest import mock

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from appraisals.models.claim import NOTICE_CAUSES
from appraisals.paper import part_three
from pecanclaims.core.models import Signer
from pecanclaims.core.scans.models import ScannedPage
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.status import signing_status
from pecanclaims.core.signing.versions import printing_in_hand
from pecanclaims.core.uploads import check_upload
from pecanclaims.workflow.paper import production
from policies.models import PAIR_QUESTIONS, PAW_QUESTIONS
from tests import cast


def signed_scan(status):
    """A file that is on record as read, with ink in every box. `tests/scans` has the real reader's tests."""
    scan = check_upload(cast.png() + uuid.uuid4().bytes, name="scan.png", allow_pdf=True)
    document = printing_in_hand(status, timezone.localdate())
    if not document or document.printed["mark"]:
        document = current_document(status.form, status.record, status)
    ScannedPage.objects.create(
        sha256=hashlib.sha256(scan.data).hexdigest(),
        code=document.code,
        document=document,
        picture=cast.png(),
        ink=dict.fromkeys(Signer.values, True),
        **dict.fromkeys(["number", "pages", "sheet", "sheets"], 1),
    )
    return scan


def uploaded_scan(form, record):
    """The same, for a page's form."""
    return SimpleUploadedFile("scan.png", signed_scan(signing_status(form, record)).data)


def sign_all(form, record, user, *, signers=None, on=None):
    """Records, from one scan, every required signature that is missing, or only those of `signers`."""
    status = signing_status(form, form.model.objects.get(pk=record.pk))
    dates = dict.fromkeys(signers or status.missing, on or timezone.localdate())
    if not dates:
        return []
    values = {"code": status.code, "scan": signed_scan(status), "name": "I. M. Insured"}
    return sign_on_paper(actor=user, form=form, record=status.record, dates=dates, **values)


@contextmanager
def reworded():
    """A later release, with other sentences, labels and sheets, and a figure that was not printed before."""
    totals = production._totals
    added = {"protection": {"text": "1", "key": "protection"}}
    with (
        mock.patch.object(part_three, "TREES_A_SHEET", 30),
        mock.patch("pecanclaims.rules.narrative._outcome", lambda *_: "Reworded."),
        mock.patch("appraisals.paper.appraisal.appraisal_notes", lambda *_: ["Reworded."]),
        mock.patch.object(production, "drafted_entries", lambda *_: ["Reworded."]),
        mock.patch.object(production, "_totals", lambda worksheet: totals(worksheet) | added),
        mock.patch.dict(production.YES_NO, {True: "Y", False: "N"}),
        mock.patch.dict(NOTICE_CAUSES, dict.fromkeys(NOTICE_CAUSES, "Reworded")),
        mock.patch.dict(PAW_QUESTIONS, dict.fromkeys(PAW_QUESTIONS, "Reworded?")),
        mock.patch.dict(PAIR_QUESTIONS, dict.fromkeys(PAIR_QUESTIONS, "Reworded?")),
    ):
        yield
