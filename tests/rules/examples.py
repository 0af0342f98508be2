"""The worked examples in tests/cases, and small made-up units built on one pattern."""

import json
from pathlib import Path

from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.settlement import settle

CASES = Path(__file__).parents[1] / "cases"
NAMES = sorted(path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json"))


def example(name):
    return read_case((CASES / f"{name}.json").read_bytes())


def expected(name):
    return json.loads((CASES / f"{name}.expected.json").read_text())


def restricted(result, wanted):
    """The result without the further keys that the output may hold; kinds and stages are never dropped."""
    if isinstance(wanted, list):
        return [restricted(*pair) for pair in zip(result, wanted, strict=True)]
    if isinstance(wanted, dict) and isinstance(result, dict):
        keys = [key for key in result if key in wanted or not key.islower()]
        return {key: restricted(result[key], wanted.get(key)) for key in keys}
    return result


def block(id="A", **changes):
    return {
        "id": id,
        "stage": "II",
        "reported": 1000,
        "actual": 1000,
        "coverage": "0.75",
        "price": "100",
        "dehorn_factor": "0.500",
        "reset_factor": "0.200",
        "prune_factors": [{"up_to": "0.200", "factor": "0.030"}, {"up_to": "0.900", "factor": "0.070"}],
        "ctv_min": "40",
        "ctv_max": "80",
        **changes,
    }


def line(trees=1000, block="A", *, certified=None, none_left=None, overlaps=(), set_out=0, **sample):
    shared = [{"loss": number, "trees": count} for number, count in dict(overlaps).items()]
    return {
        "block": block,
        "trees": trees,
        "sample": sample,
        "certified": certified,
        "none_left": none_left,
        "overlaps": shared,
        "set_out": set_out,
    }


def loss(*lines, causes=("wind",), date=None):
    return {"date": date, "causes": causes, "lines": lines}


def elsewhere(damage, indemnity=0, **ctv):
    return {"date": None, "settled_elsewhere": {"damage": damage, "indemnity": indemnity, **ctv}}


def unit(*losses, blocks=None, crop_year=2027, **options):
    """A case file's bytes. Losses without a date fall on one day."""
    dated = [{**entry, "date": entry["date"] or f"{crop_year - 1}-09-26"} for entry in losses]
    blocks = [block()] if blocks is None else blocks
    return json.dumps(
        {"format": 1, "crop_year": crop_year, "blocks": blocks, "losses": dated, **options}
    ).encode()


def settled(*losses, **options):
    """The last loss of a made-up unit."""
    return settle(read_case(unit(*losses, **options))).last


def column(result, name, position=0):
    """Column L (`percent`) or M (`damage`) of a worksheet line, as printed."""
    return {key: str(getattr(entry, name)) for key, entry in result.worksheet.lines[position].entries.items()}
