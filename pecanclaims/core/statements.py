"""The insurer's wording in force on the forms."""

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
        "What I certify here will be used to work out my loss, if any, on this unit. A loss of native trees "
        "is paid in two stages: removal or replacement, then set out and tree care. The insurer may audit "
        "and approve these entries and the records behind them. The Federal Crop Insurance Corporation, a "
        "U.S. government agency, subsidizes and reinsures this insurance."
    ),
    Topic.PCT_CERTIFICATION: (
        "What I certify here will be used to check my Appraisal Worksheet, to adjust the loss percents on my "
        "worksheets, and to work out my loss, if any, on this unit. The insurer may audit and approve these "
        "entries and the records behind them. By signing, I allow it to process my claim and any indemnity "
        "under my policy and this form."
    ),
    Topic.SET_OUT: (
        "The number of replacement trees that I certify here will be used to adjust my loss, if any, for "
        "destroyed native trees on this unit’s Production Worksheet. The insurer may audit and approve these "
        "entries and the records behind them. By signing, I allow it to process my claim and any indemnity "
        "under my policy and this form."
    ),
    Topic.PCT_RETURN: (
        "Fill in and return this form within five (5) days after you finish the work on your trees, or "
        "within the time that your insurer gives you."
    ),
    Topic.SET_OUT_RETURN: (
        "Fill in and return this form within five (5) days after you finish setting out replacement trees, "
        "or within the time that your insurer gives you, and no later than the date in item 10."
    ),
    Topic.PRIVACY: (
        "This information is collected to run the federal crop insurance program and may be shared with "
        "USDA for that purpose. Ask the insurer for the full Privacy Act statement."
    ),
    Topic.NONDISCRIMINATION: (
        "Federal law forbids discrimination in this program. Ask the insurer for the full statement and "
        "how to file a complaint."
    ),
    Topic.APPEAL: (
        "If you disagree with this decision, your policy says how to dispute it and by when. Ask the insurer "
        "for its full statement of your rights."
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
    Topic.PCT_RETURN: f"Exhibit 5 of {_HANDBOOK}, at the head of the form.",
    Topic.SET_OUT_RETURN: f"Exhibit 6 of {_HANDBOOK}, at the head of the form.",
    Topic.PRIVACY: f"{_WEBSITE}; also the DSSH. See LASH 2D(2) and 51(11).",
    Topic.NONDISCRIMINATION: f"{_WEBSITE}; also the DSSH. See LASH 2D(2) and 51(11).",
    Topic.APPEAL: "Your own wording, based on what the Basic Provisions say about disputes and appeals.",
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
