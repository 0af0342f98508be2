"""Reads the facts out of what release 0.1.0 printed, which kept none beside its wording.

The labels and sentences here are that release's. They describe stored documents, so they never follow a
rewording of the forms.
"""

import re
from collections.abc import Callable
from typing import Any

from .facts import Facts, figures_in, pick, typed

Printed = dict[str, Any]

CAUSES = {
    "Wind": "wind",
    "Freeze": "freeze",
    "Freezing rain (ice)": "ice",
    "Drought": "drought",
    "Flood": "flood",
    "Fire": "fire",
    "Failure of the irrigation water supply": "irrigation",
}
EXCLUSIONS = {
    "Set out too recently": "too_young",
    "Native, under 3 inches": "too_small",
    "Grafted in the last 12 months": "grafted",
    "Unsound or diseased": "unsound",
    "Toppled or leaning": "toppled",
    "Damaged before coverage began": "damaged",
    "Rejected on inspection": "rejected",
    "Block planted too deep": "too_deep",
    "Block drains poorly": "drainage",
    "To be thinned this crop year": "thinning",
}
DECISIONS = {"Accept": "accept", "Accept in part": "accept_part", "Reject": "reject"}
KINDS = {"DH": "FDDH", "R": "FDR", "P": "PDP"}
# By the column that is marked, and the mark.
CONDITIONS = {
    (0, "✓"): "undamaged",
    (0, "U"): "uninsured",
    (1, "✓"): "PDP",
    (2, "✓"): "DDM",
    (2, "✓✓"): "DDY",
    (2, "✓✓✓"): "DO",
    (3, "DH✓"): "FDDH",
    (3, "R✓"): "FDR",
}
PAW_QUESTIONS = ("damage_occurred", "practices_changed", "trees_added")
PAIR_QUESTIONS = ("insurable", "exclusions_reported", "counts_agree", "spacing_adequate", "well_managed")
UNIT = ("insured", "policy", "crop_year", "county", "unit", "location")
CLAIM = ("claim", "insured", "policy", "state", "county", "unit", "crop_type", "crop_year")
ISSUED = (
    *("policy_number", "insured", "date_originated", "claim_number", "crop_year", "unit_number"),
    *("location", "return_to", "remarks"),
)
# How each question about a cause begins.
QUESTIONS = (
    "Do the Special Provisions extend freeze cover",
    "Do the county’s Special Provisions insure",
    "Are the damaged trees",
    r"Stage \w+ native trees are above",
    "Freeze covers trees set out",
    "Had the undergrowth",
    "Did the water supply",
)

DAY, COUNT = r"\d\d/\d\d/\d{4}", r"[\d,]+"


def facts_of(form: str, content: Printed) -> Facts:
    """Of any other form, all the content counts."""
    return READERS[form](content) if form in READERS else content


def _answers(content: Printed, names: tuple[str, ...]) -> Facts:
    return {name: row["answer"].lower() for name, row in zip(names, content["questions"], strict=True)}


def _paw(content: Printed) -> Facts:
    return pick(content, *UNIT, "revision", "revision_reason", "remarks") | {
        "blocks": {
            block["number"]: pick(block, "parcel", "type", "practice", "share", "acres", "spacing")
            | {"groups": [_group(group) for group in block["groups"]]}
            for block in content["blocks"]
        },
        "stage_blocks": {
            f"{line['block']}, stage {line['stage']}": pick(line, "reported", "found")
            for line in content["stage_blocks"]
        },
        "answers": _answers(content, PAW_QUESTIONS),
    }


def _group(group: Printed) -> Facts:
    measured = re.fullmatch(r"([\d.]+) in", group["diameter"])
    return pick(group, "set_out", "pruned", "dehorned", "stage", "insurable", "uninsurable") | {
        "diameter": measured and measured[1],
        "diameter_stage": group["reduced_from"] or group["stage"],
        "exclusion": EXCLUSIONS.get(group["why"]),
    }


def _pair(content: Printed) -> Facts:
    return pick(content, *UNIT, "reasons", "inspected_on", "work_done", "records_seen", "remarks") | {
        "lines": {line["field_id"]: line for line in content["lines"]},
        "answers": _answers(content, PAIR_QUESTIONS),
        "decision": DECISIONS.get(content.get("decision", "")),
    }


def _plots(content: Printed) -> Facts:
    rows = [row[1:] for page in content["pages"] for row in page if row[1:]]
    return pick(content["heading"], *CLAIM, "block") | {
        "stand": content["stand"],
        "acres": content["layout"]["acres"],
        "stages": {row["stage"]: pick(row, "counted", "per_acre", "trees") for row in content["stages"]},
        "trees": [[diameter if stage else "", stage, *plot] for diameter, stage, *plot in rows],
    }


def _certification(content: Printed) -> Facts:
    kinds = (line["practice"].partition("(")[2].rstrip(")") for line in content["lines"])
    return pick(content, *ISSUED, "bulletin") | {
        "lines": [
            pick(line, "field_id", "trees") | {"kind": KINDS.get(kind, kind)}
            for line, kind in zip(content["lines"], kinds, strict=True)
        ],
        "answers": [
            pick(row, "field_id", "trees", "date")
            | {"practice": row["practice"].replace("Not done", "none").lower()}
            for row in content["answers"]
        ],
    }


def _set_out(content: Printed) -> Facts:
    return pick(content, *ISSUED, "period_ends_on", "lines") | {
        "answers": [pick(row, "field_id", "trees", "date") for row in content["answers"]]
    }


def _appraisal(content: Printed) -> Facts:
    notes, samples = content["notes"], dict[str, Any]()
    for sheet in content["sheets"]:
        sample = samples.setdefault(sheet["field_id"], pick(sheet, "stage", "uninsurable") | {"stands": []})
        if sheet["rows"][0][0] == "1":
            sample["stands"].append({"name": sheet["stand"], "sample": []})
        sample["stands"][-1]["sample"] += [_tree(row[1:]) for row in sheet["rows"] if row[1:]]
    for field_id, sample in samples.items():
        note = next((note for note in notes if note.startswith(f"Stands of field {field_id}: ")), "")
        sizes = re.findall(rf" of ({COUNT}) trees sampled[;.]", note)
        for stand, trees in zip(sample["stands"], sizes, strict=False):
            stand["trees"] = trees
    quoting = [note for note in notes if not re.match(r"Stands of field |.*: more than 80% is", note)]
    return {
        **pick(content["heading"], *CLAIM),
        **pick(content, "remarks", "made_up"),
        "figures": figures_in(content["lines"]),
        "samples": samples,
        "noted": _noted(" ".join(quoting), list(samples)),
    }


def _tree(row: list[str]) -> str:
    *marks, canopy_loss = row
    return f"{CONDITIONS[next(mark for mark in enumerate(marks) if mark[1])]} {canopy_loss}".strip()


def _production(content: Printed) -> Facts:
    lines = content.get("section_one", [])
    by_company = content["notice"] == "Company Insp."
    unit, marks = re.findall(r"(.*?)(?: (CV/OL|CV|OL))?$", content["unit"])[0]
    quotes = lines and not content["ctv"]
    return {
        **pick(content, "location", "agency", "insured", "claim", "policy", "crop_year", "olo"),
        **pick(content, "additional_units", "companion_policies", "end_of_insurance_period"),
        **pick(content, "inspected_on", "narrative", "estimate", "made_up"),
        **{
            name: content[name].lower()
            for name in ("similar_damage", "assignment_of_indemnity", "transfer_of_right")
        },
        "unit": unit,
        "ctv_elected": "CV" in marks,
        "notice": "" if by_company else content["notice"],
        "company_inspection": by_company,
        "causes": [_cause(row) for row in content["causes"]],
        "lines": {line["field_id"]: pick(line, "rate_class", "practice", "type") for line in lines},
        "previous_loss": {row["rate_class"]: row["previous_loss"] for row in content.get("section_two", [])},
        "figures": figures_in(content),
        "noted": _noted(content["drafted_narrative"], [line["field_id"] for line in lines]) if quotes else {},
    }


def _cause(row: Printed) -> Facts:
    label = next(label for label in CAUSES if row["cause"].startswith(label))
    name = row["cause"].removeprefix(label)[2:-1]
    return pick(row, "date", "percent") | {"cause": CAUSES[label], "name": name}


def _sentences(field_ids: list[str]) -> list[str]:
    """The drafted sentences that state a fact, or can follow one, in the order in which they were printed.

    A group's name is that of its fact. `text` is typed, so it runs on to the next sentence.
    """
    field = f"(?:{'|'.join(map(re.escape, field_ids)) or '(?!)'})"
    stand = rf"(?P<of>{field}, .{{1,40}}?)"
    line = rf"(?P<of>{field}), (?:Remove/Replace|Dehorn|Reset|Prune) \(\w+\)"
    return [
        rf"Field (?P<of>{field}), [a-z ]+: (?P<certified>{COUNT}) of {COUNT} trees certified; ",
        rf"there is no CTV worksheet; \$(?P<ctv_carried_forward>{COUNT}) of CTV damage carries forward",
        rf"Delayed notice: the damage was discovered on (?P<discovered_on>{DAY}) and reported on {DAY}\."
        r"(?P<late_notice_reason>)",
        r"Delayed appraisal: (?P<delay_reason>)",
        rf"On (?P<delay_advised_on>{DAY}) the insured was advised to do no work on the trees before ",
        rf"FCIC extended the claim deadline to (?P<claim_extended_to>{DAY})(?P<extension_authority>)",
        rf"Appraised on (?P<inspected_on>{DAY})(?:, accompanied by code number (?P<accompanied_by>)|\.)",
        r"Work began before the inspection, with the company’s (?P<early_work>consent) \(CP",
        r"Trees worked on without consent before the inspection count as (?P<early_work>undamaged) \(CP",
        rf"(?P<of>{field}): (?P<uninsured>{COUNT}) of {COUNT} sample trees \([\d.]+\) were damaged by ",
        rf"{stand} has {COUNT} of the {COUNT} (?:plots|sample trees) needed for [\d,.]+ \w+\. "
        r"Supervisor (?P<accepted_by>.+?) accepted the short sample: (?P<accepted_reason>)",
        rf"{stand} was reappraised on (?P<reappraised_on>{DAY}) for dead trees only: ",
        r"Uninsured causes: (?P<uninsured_damage>)",
        rf"(?:{'|'.join(QUESTIONS)})[^?]*\? (?P<checks>Yes|No) \(CP 11\(a\)",
        r"The insured held a share of (?P<share_at_loss>[\d.]+) at the loss; each line takes ",
        r"Under emergency bulletin (?P<bulletin>.+?), the insured certifies before the work\.",
        rf"{line}: (?P<other_practice>{COUNT}) trees were \w+ instead, ",
        r"Not every dying tree was removed, so no dying tree of this loss counts \(R2\)\.",
        rf"{line}: the work is dated (?P<early_work_on>{DAY}), before the inspection ",
        r"No trees released\.(?=$| Absentee insured: | Corrected claim: )",
        rf"Absentee insured: this worksheet was mailed for signature on (?P<mailed_on>{DAY})\.",
        r"Corrected claim: it replaces claim (?P<corrects>\S+), whose indemnity was "
        r"(?P<corrected_indemnity>\S+)\. Reason: (?P<correction_reason>)",
    ]


def _noted(narrative: str, field_ids: list[str]) -> Facts:
    found = [m for each in _sentences(field_ids) for m in re.finditer(rf"(?<!\S){each}", narrative)]
    found.sort(key=lambda match: match.start())
    noted: Facts = {}
    ends = [*(match.start() for match in found[1:]), len(narrative)]
    for match, end in zip(found, ends, strict=False):
        values = match.groupdict()
        of = values.pop("of", None)
        for name, value in values.items():
            fact = typed(narrative[match.end() : end]) if value == "" else value
            if name == "checks":
                noted[name] = sorted([*noted.get(name, []), fact.lower()])
            elif of:
                listed = noted.setdefault(name, {})
                listed[of] = sorted([*listed.get(of, []), fact])
            else:
                noted[name] = fact[1:-1] if name == "extension_authority" else fact
    return noted


READERS: dict[str, Callable[[Printed], Facts]] = {
    "paw": _paw,
    "pair": _pair,
    "plots": _plots,
    "certification": _certification,
    "set-out": _set_out,
    "appraisal": _appraisal,
    "production": _production,
    "ctv-production": _production,
}
