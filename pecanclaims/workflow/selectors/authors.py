"""Two people for every dollar: whoever entered or changed what decides an amount does not make it payable."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from django.db.models import Model, Q, QuerySet
from django.utils.text import get_text_list

from appraisals.models import Answer, Claim, ClaimCause, Overlap, Plot, PlotSheet, SampleTree, Stand, Status
from appraisals.orchard.models import Entry
from appraisals.selectors import corrected_claims, earlier_claims
from certifications import models as certifications
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Company, Event, Role, Signature, Signer, User
from pecanclaims.core.signing.models import LinkUse, SigningLink
from pecanclaims.rules.amounts import Amounts
from policies.models import StageBlock
from policies.selectors.actuarial import rows_behind
from policies.selectors.changes import changers

from ..models import PaperLoss
from .policy_changes import policy_changes
from .settling import ClaimFigures

ADJUSTED, CHANGED = "adjusted this claim", "entered or changed this claim’s"


def _label(model: type[Model]) -> str:
    return model._meta.label_lower


# A claim's own records that decide an amount, under the words that a reviewer knows them by.
PARTS: dict[str, list[type[Model]]] = {
    "appraisal": [Stand, Overlap, PlotSheet, Plot, SampleTree, Answer],
    "certified counts": [certifications.CertificationLine, certifications.CertifiedWork],
    "follow-up": [certifications.FollowUp, certifications.FollowUpLine],
    "set out": [certifications.SetOutLine, certifications.Planting],
    "replanting": [certifications.Replanting],
}
RECORDS = {_label(model): part for part, models in PARTS.items() for model in models}
# The same, where only a change to these fields does. Taking down a notice decides nothing.
FIELDS = {
    (_label(Claim), "changed"): {
        "damaged_on": "notice",
        "inspected_on": "inspection",
        "early_work": "inspection",
        "share_at_loss": "inspection",
        "set_out_extended_to": "set out deadline",
    },
    (_label(ClaimCause), "changed"): {"percent": "notice"},
    (_label(ClaimCause), "removed"): {"cause": "notice"},
    (_label(certifications.ReusedLine), "added"): {"found": "certified counts"},
    (_label(certifications.ReusedLine), "changed"): {"found": "certified counts"},
}


def authors(claim: Claim) -> dict[int, str]:
    """By id, the supervisors who cannot be this claim's second person, each with what they did.

    The claims that it corrects count too, since they were copied into it. So does an earlier claim that was
    closed unsigned, whose damage carries forward although nobody approved it.
    """
    unapproved = [each for each in earlier_claims(claim) if each.status == Status.UNSIGNED]
    own = [claim, *corrected_claims(claim)]
    parts: dict[int, dict[str, None]] = defaultdict(dict)
    for user, part in (*_in_claims([*own, *unapproved]), *_in_policy(claim, own[-1])):
        parts[user][part] = None
    found = {user: f"{CHANGED} {get_text_list([*each], 'and')}" for user, each in parts.items()}
    return found | dict.fromkeys(_adjusters(own), ADJUSTED)


def _adjusters(claims: Sequence[Claim]) -> Iterator[int]:
    """Handing a claim on does not undo having signed it."""
    yield from (claim.adjuster_id for claim in claims if claim.adjuster_id)
    signed = Signature.objects.filter(claim_id__in=[claim.pk for claim in claims], signer=Signer.ADJUSTER)
    for user, name, code in set(signed.values_list("user", "name", "code")):
        # Release 0.1.0 sometimes kept only the name.
        yield from (
            [user] if user else (each.pk for each in User.objects.filter(code=code) if str(each) == name)
        )


def _in_claims(claims: Sequence[Claim]) -> Iterator[tuple[int, str]]:
    ids = [claim.pk for claim in claims]
    events = Event.objects.filter(claim_id__in=ids, actor__role=Role.SUPERVISOR).order_by()
    written = set(events.values_list("actor", "model", "code").distinct())
    for user, model, code in sorted(written):
        if model in RECORDS and code != Stand.ACCEPTANCE_CODE:
            yield user, RECORDS[model]
    models = {model for _, model, code in written if (model, code) in FIELDS}
    for user, model, code, changes in events.filter(model__in=models).values_list(
        "actor", "model", "code", "changes"
    ):
        fields = FIELDS.get((model, code), {})
        yield from ((user, fields[change["field"]]) for change in changes if change["field"] in fields)
    if any(model == _label(SigningLink) for _, model, _ in written):
        # Answers given under the insured's name, through a link that the supervisor had in hand.
        uses = LinkUse.objects.filter(link__claim_id__in=ids, link__form__in=["certification", "set-out"])
        in_hand = uses.exclude(link__delivery=SigningLink.Delivery.EMAILED)
        yield from ((user, "certified counts") for user in in_hand.values_list("link__made_by", flat=True))
    if any(model == _label(Claim) and code == "other" for _, model, code in written):
        decided = Entry.objects.filter(claim__in=ids, decided_by__isnull=False)
        for sender, decider, state in decided.values_list("sent_by", "decided_by", "state").distinct():
            yield sender if state == Entry.State.APPLIED else decider, "appraisal"


def _in_policy(claim: Claim, original: Claim) -> Iterator[tuple[int, str]]:
    """The policy and the prices that were on record before the notice are nobody's work on this claim."""
    unit = claim.unit
    yield from ((user, "policy") for user in changers(unit.policy_id, policy_changes(claim)))

    def on(rows: QuerySet[Model]) -> Q:
        return Q(model=_label(rows.model), record_id__in=rows.values("pk"))

    def removed(model: type[Model]) -> Q:
        return Q(model=_label(model), policy_id=unit.policy_id, code="removed")

    behind = on(StageBlock.objects.filter(unit=unit)) | removed(StageBlock)
    for rows in rows_behind(unit):
        behind |= on(rows)
    noticed = Event.objects.filter(claim_id=original.pk).values("pk")[:1]
    on_paper = on(PaperLoss.objects.filter(unit=unit)) | removed(PaperLoss)
    events = Event.objects.filter(on_paper | (behind & Q(pk__gt=noticed)), actor__role=Role.SUPERVISOR)
    if claim.is_frozen:
        events = events.filter(at__lte=claim.finalization.at)
    names = {_label(StageBlock): "PAW", _label(PaperLoss): "losses settled on paper"}
    for user, model in sorted(events.order_by().values_list("actor", "model").distinct()):
        yield user, names.get(model, "prices or factors")


def approvals_needed(figures: ClaimFigures) -> int:
    threshold = Company.current().large_claim
    is_large = threshold is not None and figures.result and Amounts.of(figures.result).total > threshold
    return 2 if is_large else 1


def supervisors() -> QuerySet[User]:
    return User.objects.filter(role=Role.SUPERVISOR, is_active=True)


def whom_it_needs(barred: Collection[int], needed: int = 1) -> str:
    """What to do if the company has too few supervisors besides these; empty if it has enough."""
    if (lacking := needed - supervisors().exclude(pk__in=barred).count()) < 1:
        return ""
    whom = "one more supervisor, who has" if lacking == 1 else "two more supervisors, who have"
    return (
        f"The company needs {whom} not worked on this claim. Ask an administrator to open Users and add "
        "such a person, or give one the supervisor role."
    )


def why_not_second_person(user: User, claim: Claim, task: str) -> str:
    """Why this supervisor cannot do the task, such as "approve it"; empty if they can."""
    barred = authors(claim)
    if user.pk not in barred:
        return ""
    return f"You {barred[user.pk]}, so another supervisor must {task}. {whom_it_needs(barred)}".strip()


def require_second_person(actor: User, claim: Claim, task: str = "decide this") -> None:
    if reason := why_not_second_person(actor, claim, task):
        raise Refused(reason)
