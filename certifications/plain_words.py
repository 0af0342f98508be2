"""The certifications as the insured would say them."""

from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.vocabulary import Kind

from .models import CertificationLine, Practice

# What the adjuster found, and what is to be done about it.
TASKS: dict[str, tuple[str, str]] = {
    Kind.DDM: ("dead or missing trees", "remove or replace"),
    Kind.DDY: ("dying trees", "remove or replace"),
    Kind.DO: ("trees damaged beyond repair", "remove or replace"),
    Kind.FDDH: ("badly broken trees", "dehorn (cut back to the main limbs)"),
    Kind.FDR: ("toppled or leaning trees", "reset (stand up and brace)"),
    Kind.PDP: ("partly broken trees", "prune"),
}
# By the wording of item 12.
KINDS = {
    CertificationLine(kind=kind, may_replace=may_replace).intended_practice: kind
    for kind in TASKS
    for may_replace in (True, False)
}
FOUND = {practice: TASKS[kind][0] for practice, kind in KINDS.items()}
FULL = "1.000"
MOST_LINES_SPELLED_OUT = 8


def task_in_words(line: CertificationLine) -> dict[str, str]:
    found, task = TASKS[line.kind]
    return {"found": found, "task": "remove" if line.is_destroyed and not line.may_replace else task}


def certification_in_words(content: Content) -> list[str]:
    tense = "will be" if content["bulletin"] else "were"
    sentences = []
    for line, answer in zip(content["lines"], content["answers"], strict=True):
        trees = f"the {line['trees']} {FOUND[line['practice']]}"
        if answer["practice"] == Practice.NONE.label:
            done = f"no work on {trees}"
        else:
            done = f"{answer['trees']} of {trees} {tense} {answer['practice'].lower()}{_when(answer)}"
        for entry in answer.get("more", ()):
            done += f", and {entry['trees']} more {tense} {entry['practice'].lower()}{_when(entry)}"
        sentences.append(f"Field {line['field_id']}: {done}.{_outcome(answer)}")
    will = "will be" if content["bulletin"] else "was"
    return _shortened(content, sentences, f"the work {will} done on every tree")


def set_out_in_words(content: Content) -> list[str]:
    sentences = []
    for line, answer in zip(content["lines"], content["answers"], strict=True):
        more = "".join(f" and {entry['trees']} more{_when(entry)}" for entry in answer.get("more", ()))
        planted = f"{answer['trees']} new trees were set out{_when(answer)}{more}"
        done = f"{planted}, for the {line['trees']} destroyed"
        sentences.append(f"Field {line['field_id']}: {done}.{_counts(answer['factor'])}")
    return [
        *_shortened(content, sentences, "every destroyed tree was replaced"),
        f"Trees set out after {content['period_ends_on']} do not count, unless that date is extended.",
    ]


def _shortened(content: Content, sentences: list[str], in_full: str) -> list[str]:
    """On a long form, the few lines that change the payment must not be lost among the rest."""
    lines = zip(content["lines"], content["answers"], sentences, strict=True)
    differing = [
        said for line, answer, said in lines if (answer["trees"], answer["factor"]) != (line["trees"], FULL)
    ]
    rest = len(sentences) - len(differing)
    if len(sentences) <= MOST_LINES_SPELLED_OUT or rest < 2:
        return sentences
    return [*differing, f"On {'the other' if differing else 'all'} {rest:,} lines, {in_full}."]


def _when(entry: Content) -> str:
    return f" by {entry['date']}" if entry["date"] else ""


def _outcome(answer: Content) -> str:
    if answer.get("any_left") == "No" and answer["factor"] != FULL:
        return f" None is left.{_counts(answer['factor'])} That can change once the adjuster has checked."
    return _counts(answer["factor"])


def _counts(factor: str) -> str:
    if factor == FULL:
        return ""
    return (
        " This line will not count toward your payment."
        if factor == ".000"
        else " This line counts only in part."
    )
