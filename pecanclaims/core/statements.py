"""The wording in force above a signature."""

from django.db.models import QuerySet
from django.utils import timezone

from .models import Statement

Topic = Statement.Topic

# Our own words, used until the insurer pastes in the official texts.
STAND_INS: dict[str, str] = {
    Topic.CERTIFICATION: (
        "What I have stated on this form is true and complete as far as I know. I know that a false "
        "statement can cost me my coverage and bring civil or criminal penalties."
    ),
    Topic.PRODUCTION: (
        "This worksheet settles my loss on this unit. Destroyed native trees are paid in two parts, the "
        "second after I set out replacements. The insurer may audit these figures, and the Federal Crop "
        "Insurance Corporation backs this policy."
    ),
    Topic.PCT_CERTIFICATION: (
        "The work I report here is checked against the appraisal and can lower what I am paid. The insurer "
        "may audit it, and by signing I let the insurer process my claim with it."
    ),
    Topic.SET_OUT: (
        "The replacement trees I report here decide how much of the amount held for set out I am paid. The "
        "insurer may audit this, and by signing I let the insurer process that payment."
    ),
    Topic.PRIVACY: (
        "This information is collected to run the federal crop insurance program and may be shared with "
        "USDA for that purpose. Ask the insurer for the full Privacy Act statement."
    ),
    Topic.NONDISCRIMINATION: (
        "Federal law forbids discrimination in this program. Ask the insurer for the full statement and "
        "how to file a complaint."
    ),
}

_HANDBOOK = "the Pecan Tree Loss Adjustment Standards Handbook (FCIC-20300L)"
_DSSH = "the current Document and Supplemental Standards Handbook (DSSH)"
_WEBSITE = "RMA’s website, at www.rma.usda.gov/regs/required.html or its successor"
SOURCES: dict[str, str] = {
    Topic.CERTIFICATION: f"Exhibit 2 of {_DSSH}. See LASH 2D(3) and 51(10).",
    Topic.PRODUCTION: f"Paragraph 2D(3) of {_HANDBOOK}.",
    Topic.PCT_CERTIFICATION: f"Paragraph 51(10) of {_HANDBOOK}, the first statement.",
    Topic.SET_OUT: f"Paragraph 51(10) of {_HANDBOOK}, the second statement.",
    Topic.PRIVACY: f"{_WEBSITE}; also the DSSH. See LASH 2D(2) and 51(11).",
    Topic.NONDISCRIMINATION: f"{_WEBSITE}; also the DSSH. See LASH 2D(2) and 51(11).",
}


def statements_in_force() -> dict[str, str]:
    """Today's text for each topic."""
    own = dict(_in_use().values_list("topic", "text"))
    return {str(topic): text for topic, text in STAND_INS.items()} | own


def unconfirmed_topics() -> list[Topic]:
    """Those that still print our stand-in."""
    own = set(_in_use().values_list("topic", flat=True))
    return [topic for topic in Topic if topic not in own]


def _in_use() -> QuerySet[Statement]:
    return Statement.objects.filter(effective_on__lte=timezone.localdate()).order_by("effective_on", "pk")
