"""Recording a pre-acceptance inspection."""

from django.db import transaction
from django.utils import timezone

from pecanclaims.core.access import require_role
from pecanclaims.core.models import Role, User
from pecanclaims.core.records import Actor

from ..access import lock_for_change
from ..models import PAIR_QUESTIONS, Pair, Unit
from ..selectors.pair import as_found, pair_for
from .saving import Faults, Values, Writer, fault


@transaction.atomic
def save_pair(*, actor: Actor, unit: Unit, values: Values, version: int | None = None) -> Pair:
    """The report copies the reasons for it and the stage-blocks as they stand."""
    if isinstance(actor, User):
        require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    lock_for_change(unit.policy_id, actor)
    unit = Unit.objects.select_related("policy").get(pk=unit.pk)
    values = {**values, "found": as_found(unit)}
    return Writer(actor).save(pair_for(unit) or Pair(unit=unit), values, version, _faults)


def _faults(pair: Pair) -> Faults:
    findings = pair.decision != Pair.Decision.ACCEPT or not all(getattr(pair, q) for q in PAIR_QUESTIONS)
    return {
        "inspected_on": fault(pair.inspected_on > timezone.localdate(), "This date is in the future."),
        "other_reason": fault(
            not (pair.found["reasons"] or pair.other_reason),
            "The records call for no inspection, so say why it was made.",
        ),
        "remarks": fault(findings and not pair.remarks, "Explain each No, and any trees not accepted."),
    }
