"""Who signed, when, and whether what they signed is still there."""

import datetime
from functools import partial
from importlib import import_module
from pathlib import Path
from unittest import mock

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.db import transaction
from django.urls import reverse

from appraisals.models import Claim
from certifications.selectors import certification_state
from pecanclaims.core import files
from pecanclaims.core.accounts.services import change_user
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.core.signing.documents import current_document
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.paper import APPRAISAL
from pecanclaims.workflow.submissions import why_not_reviewer
from policies.models import Insured, Policy, Unit
from policies.paper import PAW
from tests import cast
from tests.certifications.steps import certify
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")
LONG_AGO = datetime.date(2019, 5, 1)


@pytest.fixture
def handed_on(unit, supervisor, adjuster, administrator):
    """The supervisor adjusted and signed it, handed it on, and then got another name and code number."""
    claim = steps.submit(cast.appraise(cast.claim(unit, supervisor)))
    Claim.objects.update(adjuster=adjuster)
    values = {"last_name": "Married", "code": "999"}
    change_user(actor=administrator, user=supervisor, version=supervisor.version, values=values)
    return fresh(claim)


@pytest.mark.slow
def test_a_supervisor_who_signed_cannot_approve_under_another_name(handed_on, supervisor):
    with pytest.raises(Refused, match="You adjusted this claim"):
        steps.approve(handed_on, fresh(supervisor))


@pytest.mark.slow
def test_old_signatures_are_traced_to_their_user_through_a_change_of_name(handed_on, supervisor):
    Signature.objects.update(user=None)
    import_module("pecanclaims.core.migrations.0007_signers_of_old_signatures").point_at_users(apps, None)
    assert set(Signature.objects.values_list("signer", "user")) == {
        ("adjuster", supervisor.pk),
        ("insured", None),
    }


def test_a_signature_cannot_be_dated_before_what_it_follows(paying, adjuster):
    with pytest.raises(Refused, match="more than a year before crop year"):
        sign_all(PAW, paying.unit.paws.get(), adjuster, on=LONG_AGO)
    sign_all(PAW, paying.unit.paws.get(), adjuster)
    certify(paying, adjuster)
    with pytest.raises(Refused, match=r"before the (inspection|notice), on"):
        sign_all(APPRAISAL, paying, adjuster, on=LONG_AGO)
    with pytest.raises(Refused, match="before the certification was signed"):
        sign_all(APPRAISAL, paying, adjuster, on=paying.inspected_on)


def test_an_impossible_date_that_was_already_recorded_blocks(submitted, supervisor):
    Signature.objects.filter(form="production").update(signed_on=LONG_AGO)
    assert [blocker.code for blocker in blockers(submitted)] == ["signature_date"] * 2
    with pytest.raises(Refused, match="is dated 05/01/2019, before the"):
        steps.approve(submitted, supervisor)


@pytest.mark.slow
def test_a_supervisor_who_may_not_approve_is_told_what_to_do_only_if_alone(handed_on, supervisor):
    assert "Ask an administrator to open Users" in why_not_reviewer(supervisor, handed_on)
    cast.user("second", "supervisor")
    assert why_not_reviewer(supervisor, handed_on).endswith("another supervisor must approve it.")


@pytest.mark.slow
def test_a_file_that_is_gone_or_altered_is_not_served_and_stops_finalizing(submitted, supervisor, client):
    client.force_login(supervisor)
    client.raise_request_exception = False
    signature = Signature.objects.get(form="certification", signer="insured")
    worksheet = current_document(APPRAISAL, submitted)
    for file, what, url in (
        (
            signature.scan,
            "scan of the signed",
            reverse("signing:scan", args=["certification", signature.record_id, signature.pk]),
        ),
        (worksheet.pdf, "PDF of the Appraisal", reverse("signing:pdf", args=["appraisal", submitted.pk])),
    ):
        path, data = Path(default_storage.path(file.path)), files.read(file)
        for spoil, fault in (
            (path.unlink, "is missing"),
            (partial(path.write_bytes, b"x"), "has been altered"),
        ):
            spoil()
            with pytest.raises(Refused, match=f"{what}.* {fault}"):
                steps.approve(submitted, supervisor)
            shown = client.get(url)
            assert (shown.status_code, f"A stored file {fault}" in shown.text) == (409, True)
        files.keep(data)
    with mock.patch.object(files, "_fetch", side_effect=files.Unavailable), pytest.raises(files.Unavailable):
        steps.approve(submitted, supervisor)
    assert steps.approve(submitted, supervisor).is_frozen


@pytest.mark.slow
def test_a_new_name_or_number_needs_a_new_certification_until_the_claim_is_final(submitted, supervisor):
    for rows, values in (
        (Insured, {"name": "Heir"}),
        (Policy, {"number": "7"}),
        (Unit, {"number": "00090000BU"}),
    ):
        with transaction.atomic():
            rows.objects.update(**values)
            with pytest.raises(Refused, match="name, or the policy or unit number, changed"):
                steps.approve(submitted, supervisor)
            transaction.set_rollback(True)
    steps.approve(submitted, supervisor)
    Insured.objects.update(name="Heir")
    assert certification_state(fresh(submitted)).received
