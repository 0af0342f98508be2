"""The season in a kept backup: claims at every step, and what a later release must still find in them."""

import datetime
import json
from decimal import Decimal
from pathlib import Path
from unittest import mock

from django.utils import timezone

from appraisals import services as appraisals
from certifications.paper import CERTIFICATION, SET_OUT
from certifications.services import issue_certification, issue_set_out
from pecanclaims.core.models import Document, Signature, Signer
from pecanclaims.core.signing import links
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.services import sign
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION
from pecanclaims.workflow.services import save_production
from policies.models import PAIR_QUESTIONS, Pair, PawBlock, Policy, StageBlock
from policies.paper import PAIR, PAW
from policies.selectors.pair import as_found
from tests import cast
from tests.appraisals import builders
from tests.certifications.steps import certify, fill_in, set_out
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow import steps
from tests.workflow.payments.builders import pay, void

PAYING = {"2A": (1100, {"undamaged": 10, "DO": 40})}
TYPED = {
    "accompanied_by": "A-17",
    "uninsured_damage": "Deer rubbed two trees. No trees released. Nothing else",
    "discovered_on": builders.days_after_damage(1),
    "notice_on": builders.days_after_damage(9),
    "inspected_on": builders.days_after_damage(12),
    "late_notice_reason": "The lines were down",
    "delay_reason": "The road was\nunder water.",
    "delay_advised_on": builders.days_after_damage(9),
    "claim_extended_to": datetime.date(2026, 12, 1),
    "extension_authority": "FCIC letter (made up)",
    "share_at_loss": Decimal("1.000"),
    "early_work": "consent",
    "absentee": True,
    "remarks": "Row 4 is under water.",
}


class Clock(datetime.datetime):
    """A day within the claims' deadlines, so that the season never grows late."""

    @classmethod
    def now(cls, tz=None):
        return datetime.datetime.combine(datetime.date(2025, 11, 3), datetime.time(17), tz)


in_season = mock.patch.object(timezone, "datetime", Clock)


@in_season
def play(notes):
    """Enters the season, and writes to `notes` the signatures that stand and the copies that are current."""
    cast.company()
    ada, sue = cast.user("ada", "adjuster"), cast.user("sue", "supervisor")

    def claim(number, samples=PAYING, type_code="791", **options):
        unit = cast.unit(f"P-{number}", type_code, **options)
        unit.policy.insured.name = f"{number.title()} Orchards"
        unit.policy.insured.save()
        return cast.appraise(cast.claim(unit, ada, number), samples)

    claim("NOTICE", {})
    claim("APPRAISED")
    current_document(CERTIFICATION, issue_certification(actor=ada, claim=claim("OUT")))
    _printed(claim("PRINTED"))
    _half_signed(claim("HALF", ctv=True, assignee="Any Bank"))
    _everything_typed(claim("TYPED", {}), sue)
    _plots(claim("PLOTS", {}, "794"))
    steps.make_ready(claim("SMALL", {"1A": (200, {"undamaged": 5, "DO": 5})}, ctv=True))
    steps.submit(claim("SUBMITTED", olo=True))
    native = steps.finalize(claim("NATIVE", type_code="794"), sue)
    pay(native, sue)
    current_document(SET_OUT, issue_set_out(actor=ada, claim=native))
    set_out(native, ada, signers=[Signer.INSURED])
    paid = steps.finalize(claim("PAID"), sue)
    pay(paid, sue)
    void(paid, sue)
    pay(paid, sue, reference="000124")
    steps.make_ready(appraisals.copy_for_correction(actor=sue, claim=paid, reason="A tree was miscounted"))
    Path(notes).write_text(json.dumps(observed(), indent=1) + "\n")


def status_of(row):
    form = FORMS[row.form]
    return signing_status(form, form.model.objects.get(pk=row.record_id))


def observed():
    documents = Document.objects.order_by("pk")
    return {
        "signatures": [s.pk for s in Signature.objects.all() if s in status_of(s).valid.values()],
        "copies": [d.pk for d in documents if status_of(d).blocks and d.code == status_of(d).code],
    }


def _answer_production(claim, **values):
    values = {"similar_damage": True, "transfer": False} | values
    save_production(actor=claim.adjuster, claim=fresh(claim), values=values)


def _printed(claim):
    """The worksheets are with the insured, who also holds a copy from before the narrative was typed."""
    sign_all(PAW, claim.unit.paws.get(), claim.adjuster)
    certify(claim, claim.adjuster)
    current_document(PRODUCTION, fresh(claim))
    _answer_production(claim, narrative="The wind came from the south.")
    for form in (APPRAISAL, PRODUCTION):
        current_document(form, fresh(claim))


def _half_signed(claim):
    """The insured has signed on a screen, and the adjuster only the certification."""
    ada = claim.adjuster
    sign_all(PAW, claim.unit.paws.get(), ada)
    certification = fill_in(claim, ada)
    _sign_by_link(CERTIFICATION, certification, ada, Signature.Method.LINK)
    code = signing_status(CERTIFICATION, fresh(certification)).code
    on_screen = {"signer": Signer.ADJUSTER, "method": Signature.Method.SCREEN}
    sign(actor=ada, form=CERTIFICATION, record=certification, code=code, **on_screen)
    _answer_production(claim)
    for form in (APPRAISAL, PRODUCTION, FORMS["ctv-production"]):
        _sign_by_link(form, claim, ada, Signature.Method.SCREEN)


def _sign_by_link(form, record, adjuster, method):
    link, status = links.open_link(links.make_links(actor=adjuster, forms=[(form, record)], method=method))
    links.sign_by_link(link=link, name="I. M. Insured", consent=True, seen=status.digest)


def _everything_typed(claim, supervisor):
    """Blocks that collations order differently, a short sample, and all that the narrative can quote."""
    ada, unit = claim.adjuster, claim.unit
    for old, new in (("1A", "East"), ("2A", "barn")):
        PawBlock.objects.filter(paw__unit=unit, number=old).update(number=new)
        StageBlock.objects.filter(unit=unit, field_id=old).update(field_id=new, block_number=new)
    claim.causes.update(percent=60)
    claim.causes.create(cause="irrigation", percent=40)
    claim.answers.create(key="irrigation", met=True)
    builders.change(claim, **TYPED)
    builders.stand(claim, "East", 100, undamaged=3, uninsured=1, uninsurable=1, FDDH=4, FDR=1, PDP=1)
    builders.stand(claim, "barn", 900, undamaged=10, DO=120, DDY=5, DDM=5)
    second = builders.stand(claim, "barn", 200, undamaged=2, DO=2)
    reappraised = {"reappraised_on": builders.days_after_damage(30), "died_undamaged": 1}
    claim.stands.filter(pk=second.pk).update(**reappraised)
    appraisals.accept_short_sample(actor=supervisor, claim=fresh(claim), reason="The rest is flooded")
    Policy.objects.filter(pk=unit.policy_id).update(transferred=True)
    unit = fresh(unit)
    inspection = {"inspected_on": claim.inspected_on, "decision": "accept", "other_reason": "A spot check"}
    Pair.objects.create(unit=unit, found=as_found(unit), **inspection, **dict.fromkeys(PAIR_QUESTIONS, True))
    sign_all(PAIR, unit, ada)
    sign_all(PAW, unit.paws.get(), ada, signers=list(Signer))
    certify(claim, ada, {("East", "FDDH"): 30})
    _answer_production(claim, mailed_on=timezone.localdate(), additional_units="00020000BU")
    steps.make_ready(claim)


def _plots(claim):
    claim.unit.stage_blocks.update(block_number="001")
    sheet = builders.sheet(claim, "12.0")
    for diameters in ("12.5 14.0", "8.0"):
        plot = builders.plot(
            sheet, diameters, latitude=Decimal("31.578533"), longitude=Decimal("84.155750"), mirage=True
        )
    builders.plot_tree(plot, "13.0", "DO", mirage=True)
    while sheet.plots.count() < sheet.layout.plots:
        builders.plot(sheet)
    sign_all(FORMS["plots"], sheet, claim.adjuster)
