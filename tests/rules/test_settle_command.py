"""None of these asks for the database, so any query would fail them."""

import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.rules.examples import CASES, NAMES, expected, restricted

HANDBOOK = CASES / "handbook-1-no-indemnity.json"


def test_json_is_one_line_a_file_in_order(capsys):
    call_command("settle", "--json", *(CASES / f"{name}.json" for name in NAMES))
    wanted = [expected(name) for name in NAMES]
    assert restricted([json.loads(line) for line in capsys.readouterr().out.splitlines()], wanted) == wanted


def test_the_worksheets_print_for_a_person(capsys):
    call_command("settle", HANDBOOK)
    assert {"36,229", ".949", "535,771", "+62,111"} <= set(capsys.readouterr().out.split())


def test_the_working_prints_even_on_a_terminal_without_its_signs():
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="ascii", write_through=True)
    call_command("settle", "--working", HANDBOOK, stdout=terminal)
    assert b"100 ? 253.00 ? .005 = 126.5" in terminal.buffer.getvalue()


def test_a_bad_file_is_named_and_the_others_are_still_settled(tmp_path, capsys):
    bad = tmp_path / "bad.json"
    bad.write_text(HANDBOOK.read_text().replace('"III"', '"VII"'))
    with pytest.raises(CommandError, match="2 of 3"):
        call_command("settle", "--json", bad, tmp_path / "absent.json", HANDBOOK)
    out, errors = capsys.readouterr()
    assert json.loads(out)["urf"] == "0.949"
    assert f"{bad}: blocks[1].stage: expected one of" in errors
    assert "absent.json: cannot be read" in errors
