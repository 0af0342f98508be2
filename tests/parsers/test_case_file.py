"""A spoiled case file is refused with its place, or settles and can be written out and read again."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from pecanclaims.rules.casefile import case_to_json, read_case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.plain_text import settlement_as_text
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.settlement import settle
from tests.rules.examples import CASES, NAMES

from .strategies import mistyped, typing

texts = st.sampled_from(NAMES).map(lambda name: (CASES / f"{name}.json").read_text())
EDGES = [None, 0, 1, -1, "0.001", "1e-30", 10**12 - 1, True, [], {}, [{}], "DO", "I", "2026-02-30"]
values = st.sampled_from(EDGES) | st.integers(0, 5000) | st.floats() | typing


def places(value):
    """Every value in the file, as its container and its key there."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@st.composite
def with_other_values(draw):
    case = json.loads(draw(texts))
    for _ in range(draw(st.integers(1, 2))):
        found = list(places(case))
        container, key = found[draw(st.integers(0, len(found) - 1))]
        container[key] = draw(values)
    return json.dumps(case)


@settings(max_examples=3 * settings().max_examples)
@given((with_other_values() | mistyped(texts)).map(str.encode) | st.binary(max_size=30))
def test_a_case_file_is_refused_in_one_line_or_settles(content):
    try:
        settlement = settle(read_case(content))
    except CaseError as refusal:
        assert str(refusal).isprintable()
        assert str(refusal)
    else:
        assert read_case(json.dumps(case_to_json(settlement.case)).encode()) == settlement.case
        assert json.dumps(settlement_to_json(settlement))
        assert settlement_as_text(settlement).encode()
