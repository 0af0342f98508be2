"""One of every kind of record, all of them the one adjuster's, by the names that `tests.routes` uses."""

import datetime
import uuid

from django.urls import reverse
from django.utils import timezone

from appraisals.attachments.services import attach
from appraisals.orchard.models import Entry, Note, Photo
from certifications.models import Bulletin
from certifications.paper import CERTIFICATION
from certifications.services import issue_certification, issue_set_out
from pecanclaims.api.services import create_token
from pecanclaims.core.accounts.links import password_link
from pecanclaims.core.accounts.setup import setup_token
from pecanclaims.core.models import Signature, Statement
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.links import make_links
from pecanclaims.core.signing.models import SigningLink
from pecanclaims.imports.models import Batch
from pecanclaims.queues.inbox import services as inbox
from pecanclaims.queues.models import SpotCheck
from pecanclaims.queues.storms.services import save_storm
from pecanclaims.workflow.models import PaperLoss
from policies.grove_map.models import GroveMap
from tests import cast
from tests.appraisals import builders
from tests.routes import ROUTES
from tests.workflow import steps

# Values that name one adjuster's record, which no other adjuster may reach.
OWNED = {
    "attachment",
    "claim",
    "final",
    "grove",
    "policy",
    "unit",
    "paw",
    "block",
    "map",
    "certification",
    "signed",
    "code",
}
OWNED |= {"payment", "batch", "api_token", "stack", "scanned_page"}


def addresses(adjuster, supervisor):
    values = _claims(adjuster, supervisor) | _company_records(adjuster, supervisor)
    return {
        route: reverse(route, args=[values[name] for name in names]) for route, (_, names) in ROUTES.items()
    }


def _claims(adjuster, supervisor):
    claim = cast.appraise(cast.claim(cast.unit(ctv=True), adjuster))
    certification = issue_certification(actor=adjuster, claim=claim)
    native = cast.claim(cast.unit("1002", "794"), adjuster, "FINAL")
    final = steps.finalize(cast.appraise(native, {"2A": (1100, {"undamaged": 10, "DO": 40})}), supervisor)
    SpotCheck.objects.create(claim=final, selected_on=timezone.localdate())
    grove = builders.native_claim(adjuster)
    plot = builders.plot(builders.sheet(grove), "12.5 30")
    paw, file = claim.unit.paws.get(), cast.scan().store()
    signature = Signature.objects.filter(form="production").first()
    mine = {"claim": claim, "added_by": adjuster}
    held = {"uid": uuid.uuid4(), "sent_by": adjuster, "body": "{}", "state": "applied"}
    stack = inbox.add_scans(actor=adjuster, files=[inbox.Received(file, 1)])
    inbox.read_stack(stack=stack)
    return {
        "stack": stack.pk,
        "scanned_page": stack.pages.get().pk,
        "scanned_file": file.pk,
        "claim": claim.number,
        "final": final.number,
        "grove": grove.number,
        "policy": claim.unit.policy_id,
        "anyones_policy": claim.unit.policy_id,
        "unit": claim.unit_id,
        "paw": paw.pk,
        "revision": paw.revision,
        "block": paw.blocks.first().pk,
        "map": GroveMap.objects.create(unit=claim.unit, picture=file).pk,
        "stand": claim.stands.first().pk,
        "sheet": plot.sheet_id,
        "plot": plot.pk,
        "photo": Photo.objects.create(**mine, original=file, preview=file, thumbnail=file).pk,
        "attachment": attach(actor=adjuster, to=claim, title="A lease", file=file).pk,
        "denial": claim.denials.create(whole=True, ground="other", proposed_by=adjuster, state="dropped").pk,
        "copy": "original",
        "note": Note.objects.create(**mine, text="A note").pk,
        "entry": Entry.objects.create(claim=claim, file=file, **held).pk,
        "form": CERTIFICATION.key,
        "certification": certification.pk,
        "code": current_document(CERTIFICATION, certification).code,
        "link_token": make_links(actor=adjuster, forms=[(CERTIFICATION, certification)]),
        "link": SigningLink.objects.get().pk,
        "signed_form": signature.form,
        "signed": signature.record_id,
        "signature": signature.pk,
        "set_out": issue_set_out(actor=adjuster, claim=final).pk,
        "figure": "indemnity",
        "document": final.finalization.documents[-1],
        "paper_loss": PaperLoss.objects.create(
            unit=claim.unit, damaged_on=datetime.date(2025, 8, 1), indemnity=0
        ).pk,
        "payment": final.payments.first().pk,
        "due_part": "due_at_claim",
        "held_part": "held_for_set_out",
        "batch": Batch.objects.create(
            kind="tally", file_name="tally.csv", claim=claim, user=adjuster, applied_at=timezone.now()
        ).pk,
    }


def _company_records(adjuster, supervisor):
    create_token(actor=adjuster, name="To revoke")
    invited, storm = cast.user("nina", "adjuster"), cast.DAMAGED_ON
    hurricane = {"name": "A hurricane", "cause": "wind", "counties": "GA-095"}
    next_year = timezone.localdate() + datetime.timedelta(days=365)
    return {
        "user": invited.pk,
        "password_token": password_link(invited).split("/")[-2],
        "setup_token": setup_token(),
        "unsent": adjuster.unsent_forms.create(title="A form", url="/", body="").pk,
        "statement": Statement.objects.create(topic="privacy", text="Ours", effective_on=next_year).pk,
        "bulletin": Bulletin.objects.create(
            reference="TEST-1", states="FL", damaged_from=storm, damaged_to=storm
        ).pk,
        "storm": save_storm(actor=supervisor, values=hurricane | {"began_on": storm, "ended_on": storm}).pk,
        "api_token": adjuster.api_tokens.get().pk,
        "crop_year": cast.CROP_YEAR,
        "icon_size": 192,
        "help_page": "logging-in.md",
        "citation": "CP 13(j); R6",
        "csv": "csv",
        "import_kind": "prices",
    }
