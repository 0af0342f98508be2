"""What must be true of a kept season once it is restored. It runs inside the restored installation."""

import json
import random
import tempfile
from pathlib import Path
from unittest import mock

import pytest
from django.utils import timezone

from appraisals.models import Claim, Status
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Document, Signature, Signer, User
from pecanclaims.core.signing.documents import current_document, signed_copy
from pecanclaims.core.signing.pdf import layout_digest
from pecanclaims.core.signing.selectors import void_signatures
from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.versions import check_code
from pecanclaims.workflow.blockers import blockers_before_review, doubts_of
from pecanclaims.workflow.selectors.agreement import disagreements
from pecanclaims.workflow.selectors.settling import settle_claim
from tests import cast
from tests.core.signing.steps import reworded
from tests.operations.season import in_season, status_of
from tests.scans import mail
from tests.workflow import steps


@in_season
@reworded()
# The kept seasons' scans are white stand-ins. Here they pass for pages that a supervisor can confirm.
@mock.patch("pecanclaims.core.scans.reading.is_blank", lambda _: False)
@mock.patch("pecanclaims.core.signing.documents.render_pdf", lambda _, context: json.dumps(context).encode())
def check(notes):
    kept = json.loads(Path(notes).read_text())
    assert disagreements(Claim.objects.values_list("unit", flat=True)) == []
    _signatures_stand(Signature.objects.filter(pk__in=kept["signatures"]))
    copies = Document.objects.filter(pk__in=kept["copies"])
    _copies_are_accepted(copies)
    _first_pages_are_read(copies)
    _sign_printed_copies(copies.filter(claim_id=Claim.objects.get(number="PRINTED").pk))
    _finalize_open_claims()
    _signatures_stand(Signature.objects.filter(pk__in=kept["signatures"]).exclude(form="paw"))


def _signatures_stand(signatures):
    assert len({signature.form for signature in signatures}) >= 7
    for signature in signatures:
        status = status_of(signature)
        assert signature in status.valid.values(), (signature.form, void_signatures(status))
        assert str(signature.user or "") == (signature.name if signature.signer == Signer.ADJUSTER else "")
        assert status.code == signature.document.code
        assert status.content == signature.document.printed["content"]
        copy = signed_copy(signature).printed
        assert copy.get("layout") == signature.document.printed.get("layout")
        # Release 0.1.0 stored a filled-in copy at each signing. Later ones print it when it is opened, so
        # under a new layout there may be only the sheet that was signed.
        if signature.name not in [block.get("name") for block in copy["signatures"]]:
            assert copy == signature.document.printed and copy["layout"] != layout_digest()


def _copies_are_accepted(copies):
    for copy in copies:
        check_code(status_of(copy), copy.code)
    outdated = Document.objects.filter(form="production").exclude(code__in=copies.values("code")).get()
    with pytest.raises(Refused, match="Narrative was blank and is now The wind came from the south"):
        check_code(status_of(outdated), outdated.code)


def _first_pages_are_read(copies):
    chance = random.Random(1)
    first_pages = [next(mail.sheets_of(copy, chance)) for copy in {c.form: c for c in copies}.values()]
    with tempfile.TemporaryDirectory() as folder:
        truth = mail.post(first_pages, Path(folder), chance)
        assert len(truth) >= 7
        assert mail.checked(Path(folder), truth) == truth


def _sign_printed_copies(copies):
    for form in ("appraisal", "production"):
        copy = copies.get(form=form)
        status = status_of(copy)
        signatures = sign_on_paper(
            actor=status.claim.adjuster,
            form=status.form,
            record=status.record,
            code=copy.code,
            scan=cast.scan(),
            dates=dict.fromkeys(Signer, timezone.localdate()),
            name="I. M. Insured",
        )
        signed = current_document(status.form, status.record)
        assert (signed.code, signed.printed["content"]) == (copy.code, copy.printed["content"])
        assert [signature.document for signature in signatures] == [copy, copy]


def _finalize_open_claims():
    assert not blockers_before_review(doubts_of(settle_claim(Claim.objects.get(number="TYPED"))))
    supervisor = User.objects.get(username="sue")
    steps.approve(Claim.objects.get(number="SUBMITTED"), supervisor)
    for claim in Claim.objects.filter(status=Status.OPEN).exclude(number__in=["NOTICE", "PLOTS"]):
        assert steps.finalize(claim, supervisor).status == Status.FINALIZED
