import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from appraisals.models import Claim, Status
from certifications.models import Certification, CertificationLine
from certifications.paper import CERTIFICATION
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Document, Event, Signature, Signer, Statement
from pecanclaims.core.signing import services
from pecanclaims.core.signing.documents import current_document, freeze, signed_copy
from pecanclaims.core.signing.paper import read_code
from pecanclaims.core.signing.selectors import void_signatures
from pecanclaims.core.signing.status import signing_status
from tests import cast
from tests.core.signing.steps import sign_all, signed_scan
from tests.helpers import fresh

pytestmark = pytest.mark.usefixtures("quick_pdfs")
INSURED, ADJUSTER = Signer


def status_of(record):
    return signing_status(CERTIFICATION, fresh(record))


def sign(record, actor, signer, **values):
    usual = {"method": "screen", "code": status_of(record).code, "name": "I. M. Insured"}
    return services.sign(actor=actor, form=CERTIFICATION, record=record, signer=signer, **usual | values)


def withdraw(record, actor, signature, reason="Wrong scan"):
    services.withdraw_signature(
        actor=actor, form=CERTIFICATION, record=record, signature=signature, version=1, reason=reason
    )


def test_one_scan_carries_both_signatures(filled, adjuster):
    insured, staff = sign_all(CERTIFICATION, filled, adjuster)
    assert (insured.scan, insured.document) == (staff.scan, staff.document)
    assert (staff.name, staff.code) == ("Ada Example", "C-ada")
    assert status_of(filled).blockers() == []


def test_the_adjuster_signs_after_the_insured(filled, adjuster):
    with pytest.raises(Refused, match="insured signs first"):
        sign(filled, adjuster, ADJUSTER)
    sign(filled, adjuster, INSURED)
    with pytest.raises(Refused, match="adjuster signs last"):
        sign(filled, adjuster, ADJUSTER, signed_on=cast.DAMAGED_ON)


def test_a_supervisor_records_the_adjusters_paper_signature_but_cannot_sign_for_them(filled, supervisor):
    sign(filled, supervisor, INSURED)
    with pytest.raises(Refused, match="own adjuster, Ada Example"):
        sign(filled, supervisor, ADJUSTER)
    signature = sign(filled, supervisor, ADJUSTER, method="paper", scan=signed_scan(status_of(filled)))
    assert (signature.name, signature.recorded_by) == ("Ada Example", supervisor)


def test_nobody_signs_as_adjuster_of_an_unassigned_claim(filled, supervisor):
    Claim.objects.update(adjuster=None)
    with pytest.raises(Refused, match="assign one first"):
        sign_all(CERTIFICATION, filled, supervisor)
    assert not Signature.objects.exists()


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ({"method": "paper"}, "Attach the signed copy"),
        ({"name": "  "}, "Give the name"),
        ({"signed_on": datetime.date(2999, 1, 1)}, "in the future"),
        ({"code": "AAAA-AAAA"}, "No copy of this form has that code"),
        ({"seen": "what another page showed"}, "changed while this page was open"),
    ],
)
def test_a_faulty_signature_is_refused(filled, adjuster, values, fault):
    with pytest.raises(Refused, match=fault):
        sign(filled, adjuster, INSURED, **values)


def test_nobody_signs_twice_or_on_anothers_or_a_locked_claim(filled, adjuster, other_adjuster):
    with pytest.raises(PermissionDenied):
        sign(filled, other_adjuster, INSURED)
    sign(filled, adjuster, INSURED)
    with pytest.raises(Refused, match="already signed"):
        sign(filled, adjuster, INSURED)
    Claim.objects.update(status=Status.SUBMITTED)
    with pytest.raises(Refused, match="awaiting review"):
        sign(filled, adjuster, ADJUSTER)


def test_a_code_is_read_as_people_copy_it():
    assert read_code(" k0b1 8z27") == "KOBI-BZ27"


def test_an_outdated_copy_is_refused_with_what_changed(filled, adjuster):
    old = current_document(CERTIFICATION, filled).code
    Certification.objects.update(location="FN 0456")
    with pytest.raises(Refused, match="Location was FN 0123 and is now FN 0456"):
        sign(filled, adjuster, INSURED, code=old)


def test_a_change_voids_a_signature_and_keeps_the_copy_that_bore_it(
    filled, adjuster, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        signature = sign(filled, adjuster, INSURED)
    CertificationLine.objects.filter(intended=40).update(trees=39)
    status = status_of(filled)
    assert [blocker.code for blocker in status.blockers()] == ["signature_void", "signature_missing"]
    change = {"label": "Answers, row 1 (field 1A), trees", "before": "40", "after": "39"}
    assert change in void_signatures(status)[0].changes
    printed = signed_copy(signature).printed
    assert (printed["signatures"][0]["name"], printed["content"]["total_done"]) == ("I. M. Insured", "400")


def test_a_signed_form_keeps_the_statements_it_was_signed_under(filled, adjuster):
    sign(filled, adjuster, INSURED)
    Statement.objects.create(topic="certification", text="New words", effective_on=timezone.localdate())
    assert "New words" not in current_document(CERTIFICATION, filled).printed["statements"]


def test_withdrawing_the_insureds_signature_takes_the_adjusters_with_it(filled, adjuster):
    insured, _ = sign_all(CERTIFICATION, filled, adjuster)
    with pytest.raises(Refused, match="Say why"):
        withdraw(filled, adjuster, insured, reason="")
    withdraw(filled, adjuster, insured)
    assert status_of(filled).valid == {}
    assert Event.objects.filter(reason="Wrong scan", claim_id=filled.claim_id).count() == 2


def test_a_frozen_form_keeps_its_document_and_signatures(filled, adjuster):
    insured, _ = sign_all(CERTIFICATION, filled, adjuster)
    frozen = freeze(CERTIFICATION, filled)
    CertificationLine.objects.update(trees=1)
    assert (current_document(CERTIFICATION, fresh(filled)), status_of(filled).missing) == (frozen, [])
    with pytest.raises(Refused, match="frozen"):
        withdraw(filled, adjuster, insured)


def test_an_unchanged_form_is_printed_once(filled):
    assert current_document(CERTIFICATION, filled) == current_document(CERTIFICATION, fresh(filled))
    assert Document.objects.count() == 1
