from contextlib import ExitStack

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse

from certifications.paper import CERTIFICATION
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.selectors.settling import settle_claim
from policies.paper import PAW
from policies.selectors import current_paw
from tests.certifications.steps import fill_in
from tests.helpers import fresh, pdf_text, submit
from tests.operations.visitor import Visitor
from tests.scans import paper

pytestmark = [pytest.mark.slow, pytest.mark.postgres]

SIGNED_ON = "10/3/2025"


def save(visitor, route, *args, **values):
    """The page comes from one node, and its form goes to the other."""
    response = submit(visitor, reverse(route, args=args), **values)
    assert response.status_code == 302, response.text


def record_paper(visitor, status):
    values = {f"{signer}_signed_on": SIGNED_ON for signer in status.missing}
    printed = visitor.get(reverse("signing:pdf", args=[status.form.key, status.record.pk])).content
    scan = SimpleUploadedFile("a.pdf", paper.signed(printed, status.missing))
    values |= {"name": "I. M. Insured", "scan": scan}
    questions = status.form.questions(status.record, guided=False, data=None) or []
    answers = {field.name: field.value() for field in questions if field.value() is not None}
    save(visitor, "signing:paper", status.form.key, status.record.pk, **answers | values)


def test_a_claim_is_finalized_across_two_nodes_that_share_only_a_database_and_a_bucket(
    new_node, bucket, appraised, supervisor
):
    nodes, number = [new_node(), new_node()], appraised.number
    with ExitStack() as stack:
        servers = [stack.enter_context(node.serving()) for node in nodes]
        ada, sue = Visitor(appraised.adjuster, *servers), Visitor(supervisor, *reversed(servers))
        record_paper(ada, signing_status(PAW, current_paw(appraised.unit)))
        save(ada, "certifications:issue", number, issued_on="9/20/2025", return_to="Any Company")
        record_paper(ada, signing_status(CERTIFICATION, fill_in(appraised, appraised.adjuster)))
        entries = {"period_ended_on": "6/30/2026", "similar_damage": "yes", "transfer": "no"}
        save(ada, "workflow:production_entries", number, **entries)
        for status in signed_forms(settle_claim(fresh(appraised))):
            record_paper(ada, status)
        save(ada, "workflow:submit", number)
        save(sue, "workflow:review", number)
        packets = [sue.get(reverse("workflow:packet", args=[number])).content for _ in servers]
    assert fresh(appraised).is_frozen
    assert all("36,229" in pdf_text(packet) for packet in packets)
    assert not any((node.data_dir / "files").exists() for node in nodes)
    call_command("verify_records")
