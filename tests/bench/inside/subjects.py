"""The claims that are measured, entered through the same services as the demo's."""

from dataclasses import replace

from django.db.models import Count
from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.core.models import Role, User
from pecanclaims.demo.progress import Stop, walk_case
from pecanclaims.demo.published import wind
from pecanclaims.demo.records import Orchard, Staff
from pecanclaims.demo.season import CANOPY, OLD, YOUNG
from pecanclaims.queues.models import Storm
from pecanclaims.rules.case import Case, Line, Sample
from pecanclaims.workflow.paper.packet import final_documents
from tests import cast

from . import access


def add_subjects():
    alone = Claim.objects.annotate(on_policy=Count("unit__policy__units__claims")).filter(on_policy=1)
    originals = list(alone.values_list("pk", flat=True))
    staff = Staff(*(User.objects.filter(role=role).first() for role in (Role.ADJUSTER, Role.SUPERVISOR)))
    viewed, printed = (_claim(staff, 200, Stop.CERTIFIED) for _ in range(2))
    carried = _claim(staff, 200, Stop.APPRAISED)
    signed = _claim(staff, 200, Stop.SIGNED)
    large = _claim(staff, 2_000, Stop.CERTIFIED)
    frozen = Claim.objects.get(number="DEMO-HANDBOOK")
    worksheet = next(document for document in final_documents(frozen) if document.form == "production")
    return {
        "originals": originals,
        "adjuster": access.session(staff.adjuster),
        "supervisor": access.session(staff.supervisor),
        "list": reverse("queues:claims"),
        "review": reverse("queues:review"),
        "storm": Storm.objects.get().get_absolute_url(),
        "claim": viewed.get_absolute_url(),
        "signed": signed.get_absolute_url(),
        "phone": access.phone(carried),
        "printed": {200: printed.number, 2_000: large.number},
        "pdfs": {
            "Unchanged worksheet": reverse("signing:pdf", args=["production", printed.pk]),
            "Unchanged packet": access.packet(printed),
            "Frozen worksheet": reverse("workflow:document", args=[frozen.number, worksheet.pk]),
            "Frozen packet": access.packet(frozen),
        },
    }


def _claim(staff, sampled, stop):
    """Two stage-blocks of 2,000 trees, each with half of the sample."""
    blocks = tuple(replace(block, reported=2_000, actual=2_000) for block in (YOUNG, OLD))
    n = sampled // 200
    sample = Sample(undamaged=38 * n, DO=40 * n, FDDH=10 * n, PDP=CANOPY * 2 * n)
    lines = [Line(block=block.id, trees=1_500, sample=sample) for block in blocks]
    case = Case(crop_year=cast.CROP_YEAR, blocks=blocks, losses=(wind(cast.DAMAGED_ON, *lines),))
    number = f"9{Claim.objects.count():05}"
    orchard = Orchard(f"Measured Grove {number}", number, county="Baker", county_code="007")
    return walk_case(staff, case, orchard, stop=stop, event="Hurricane")[-1]
