"""Signatures bind facts, and not the wording around them."""

from decimal import Decimal
from unittest import mock

import pytest
from django.db import transaction

from appraisals.models import Claim, SampleTree, Status
from certifications.models import CertificationLine
from certifications.paper import CERTIFICATION
from pecanclaims.core.models import Document, Signature
from pecanclaims.core.signing import documents
from pecanclaims.core.signing.documents import current_document, signed_copy
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow.models import ProductionWorksheet
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION, production
from pecanclaims.workflow.selectors.verification import differences
from policies.models import Insured, Paw, Policy, Price
from policies.paper import PAW
from tests.certifications.steps import certify
from tests.core.signing.steps import reworded, sign_all
from tests.helpers import fresh
from tests.operations.season import status_of
from tests.workflow import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def voided():
    return {each.form for each in Signature.objects.all() if each not in status_of(each).valid.values()}


def test_rewording_voids_nothing_and_the_claim_is_finalized_as_it_was_signed(submitted, supervisor):
    signed = {form: signing_status(form, submitted).content for form in (APPRAISAL, PRODUCTION)}
    with reworded():
        assert not voided()
        assert steps.approve(submitted, supervisor).status == Status.FINALIZED
        for form, content in signed.items():
            assert form.content(fresh(submitted)) != content
            assert current_document(form, submitted).printed["content"] == content
    assert not list(differences())


def test_paper_printed_before_a_rewording_is_recorded_in_its_own_words(paying, adjuster):
    certify(paying, adjuster)
    sign_all(PAW, paying.unit.paws.get(), adjuster)
    printed = current_document(APPRAISAL, fresh(paying))
    with reworded():
        count = Document.objects.count()
        signatures = sign_all(APPRAISAL, paying, adjuster)
        assert [signature.document for signature in signatures] == [printed, printed]
        assert Document.objects.count() == count
        assert signing_status(APPRAISAL, fresh(paying)).content == printed.printed["content"]


def test_any_changed_figure_answer_name_or_typed_text_voids_the_forms_that_show_it(paying):
    steps.make_ready(paying)
    both = {"appraisal", "production"}
    first, last = SampleTree.objects.first(), SampleTree.objects.last()
    changes = [
        (Claim.objects, {"remarks": "Typed"}, {"appraisal"}),
        (Claim.objects, {"uninsured_damage": "Deer"}, both),
        (Claim.objects, {"accompanied_by": "A-17"}, both),
        (Claim.objects, {"early_work": "consent"}, both),
        (Claim.objects, {"delay_reason": "Flooded"}, {"production"}),
        (Claim.objects, {"share_at_loss": Decimal(1)}, {"production"}),
        (paying.causes, {"name": "Helene"}, {"production"}),
        (ProductionWorksheet.objects, {"narrative": "Typed"}, {"production"}),
        (ProductionWorksheet.objects, {"similar_damage": False}, {"production"}),
        (Policy.objects, {"agency": "Another"}, {"production"}),
        (Price.objects, {"tree_price": 1}, {"production"}),
        (Insured.objects, {"name": "Another"}, both | {"paw"}),
        (Paw.objects, {"remarks": "Typed"}, {"paw"}),
        (CertificationLine.objects, {"practice": "replaced"}, both | {"certification"}),
        (CertificationLine.objects, {"none_left": True}, both | {"certification"}),
    ]
    for rows, values, forms in changes:
        with transaction.atomic():
            rows.update(**values)
            assert voided() == forms, values
            transaction.set_rollback(True)
    assert not voided()
    # The totals stay as they are.
    SampleTree.objects.filter(pk=first.pk).update(condition=last.condition)
    SampleTree.objects.filter(pk=last.pk).update(condition=first.condition)
    assert voided() == {"appraisal"}


def test_a_new_fact_binds_only_the_signatures_made_with_it(paying, monkeypatch):
    steps.make_ready(paying)
    facts, added = production.production_facts, {"bank": "First"}
    monkeypatch.setattr(production, "production_facts", lambda *given: facts(*given) | added)
    assert not voided()
    Signature.objects.filter(form="production").delete()
    ProductionWorksheet.objects.update(narrative="Printed again")
    sign_all(PRODUCTION, paying, paying.adjuster)
    added["bank"] = "Second"
    assert voided() == {"production"}


def test_a_signed_copy_is_never_laid_out_in_a_later_design(filled, adjuster):
    insured, _ = sign_all(CERTIFICATION, filled, adjuster)
    with mock.patch.object(documents, "layout_digest", lambda: "later"):
        assert signed_copy(insured) == insured.document
    copy = signed_copy(insured)
    assert [block["name"] for block in copy.printed["signatures"]] == ["I. M. Insured", str(adjuster)]
    with mock.patch.object(documents, "layout_digest", lambda: "later"):
        assert signed_copy(insured) == current_document(CERTIFICATION, fresh(filled)) == copy


def test_an_unsigned_form_is_printed_again_in_a_later_design(issued):
    first = current_document(CERTIFICATION, issued)
    with mock.patch.object(documents, "layout_digest", lambda: "later"):
        second = current_document(CERTIFICATION, issued)
    assert second != first
    assert second.code == first.code
