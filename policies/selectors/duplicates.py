"""Policies that may cover the same trees. One policy covers all of an insured's in a county (CP 8(a))."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.text import get_text_list

from pecanclaims.core.names import name_keys, same_name

from ..models import Policy
from .tables import PLACE


def duplicate_questions(policies: Sequence[Policy]) -> Iterator[str]:
    """One for each policy whose insured's name is on another of its county and crop year. One query."""
    nearby = Policy.objects.filter(**{f"{name}__in": {getattr(p, name) for p in policies} for name in PLACE})
    nearby = nearby.filter(voided_on=None)
    policies = [policy for policy in policies if not policy.voided_on]
    numbers: dict[tuple[object, ...], set[str]] = defaultdict(set)
    # `policies` may not be stored yet, and then stand in for their stored selves.
    given = {
        (p.number, p.crop_year): (p.insured.name, *(getattr(p, name) for name in PLACE)) for p in policies
    }
    stored = {row[:2]: row[2:] for row in nearby.values_list("number", "crop_year", "insured__name", *PLACE)}
    for (number, _), (name, *place) in (stored | given).items():
        for key in name_keys(name):
            numbers[key, *place].add(number)
    for policy in policies:
        place = [getattr(policy, name) for name in PLACE]
        same = {number for key in name_keys(policy.insured.name) for number in numbers[key, *place]}
        if others := sorted(same - {policy.number}):
            yield (
                f"Policy {policy.number} may be a duplicate: {policy.insured} also has "
                f"{'policies' if others[1:] else 'policy'} {get_text_list([*others], 'and')} in this county "
                f"for crop year {policy.crop_year}. One policy covers all of an insured’s trees in a county "
                "(CP 8(a))."
            )


def why_duplicate(policy: Policy) -> str:
    return next(duplicate_questions([policy]), "")


def namesakes(policy: Policy) -> list[int]:
    """The ids of the county's other policies for the crop year whose insured has the same name."""
    nearby = Policy.objects.filter(**{name: getattr(policy, name) for name in PLACE}).exclude(pk=policy.pk)
    names = nearby.filter(voided_on=None).order_by("pk").values_list("pk", "insured__name")
    return [pk for pk, name in names if same_name(name, policy.insured.name)]
