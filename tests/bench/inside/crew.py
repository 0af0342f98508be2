"""The adjusters of the load, each with a claim of their own, and what they left in the database."""

import time

from appraisals.models import SampleTree
from pecanclaims.core.models import Document, Role
from pecanclaims.core.operations.management.commands import serve
from pecanclaims.queues.models import Change
from tests import cast
from tests.imports.files import many_policies

from . import access


def hire(count):
    cast.company()
    claims = [
        cast.appraise(cast.claim(cast.unit(f"{n}"), cast.user(f"ada{n}", Role.ADJUSTER), f"LOAD-{n}"))
        for n in range(count)
    ]
    return {
        "workers": serve.Command().create_parser("", "serve").get_default("workers"),
        "supervisor": access.session(cast.user("sue", Role.SUPERVISOR)),
        "phones": [(access.session(claim.adjuster), access.phone(claim)) for claim in claims],
        "packets": [access.packet(claim) for claim in claims],
        "trees": SampleTree.objects.count(),
    }


def policy_file(count):
    return many_policies(count)


def outcome(last_save, most_seconds):
    """Waits for the list rows, which follow a tally in a thread."""
    while Change.objects.exists() and time.time() < last_save + most_seconds:
        time.sleep(0.5)
    behind = time.time() - last_save
    trees = [str(uid) for uid in SampleTree.objects.values_list("uid", flat=True)]
    stale = Change.objects.values("claim_id").distinct().count()
    return {"trees": trees, "pdfs": Document.objects.count(), "stale": stale, "behind": behind}
