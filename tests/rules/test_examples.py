import json

import pytest

from pecanclaims.rules.casefile import case_to_json, read_case
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.settlement import settle
from tests.rules.examples import NAMES, example, expected, restricted


def test_the_examples_are_there():
    assert len(NAMES) >= 28


@pytest.mark.parametrize("name", NAMES)
def test_an_example_gives_its_expected_figures(name):
    assert restricted(settlement_to_json(settle(example(name))), expected(name)) == expected(name)


@pytest.mark.parametrize("name", NAMES)
def test_an_example_survives_being_written_and_read(name):
    assert read_case(json.dumps(case_to_json(example(name))).encode()) == example(name)
