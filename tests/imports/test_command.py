import json
import os
import subprocess
import sys

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from appraisals.models import SampleTree
from policies.models import Price

from .files import FILES, TALLY


@pytest.fixture
def run(tmp_path, capsys):
    def run(key, *options, content=None):
        (tmp_path / "file.csv").write_text(content or FILES[key], encoding="utf-8")
        call_command("import_file", key, str(tmp_path / "file.csv"), *options)
        return capsys.readouterr().out

    return run


def test_the_command_only_previews_until_told_to_apply(db, run):
    assert "NOTHING WAS IMPORTED YET" in run("prices")
    assert not Price.objects.exists()
    assert "Imported: 2 added" in run("prices", "--apply")
    assert "Nothing to import" in run("prices", "--apply")


def test_the_adm_preview_shows_its_mapping_as_unconfirmed(db, run):
    shown = run("adm")
    assert "Range Class Code is taken as the stage" in shown
    assert "unconfirmed" in shown


def test_a_tally_needs_its_claim_and_a_user(claim, run):
    with pytest.raises(CommandError, match="needs --claim"):
        run("tally", "--apply")
    run("tally", "--apply", "--claim", claim.number, "--user", "ada")
    assert SampleTree.objects.count() == 4


def test_a_check_lists_every_problem(run):
    with pytest.raises(CommandError, match=r"2 problems.*\nRow 2, column tree.*\nRow 5, column condition"):
        run("tally", "--check", content=TALLY.replace("1A,1", "1A,x").replace("DDM", "gone"))


def test_a_missing_file_is_a_plain_message():
    with pytest.raises(CommandError, match="cannot be read: No such file"):
        call_command("import_file", "tally", "nowhere.csv", "--check")


@pytest.mark.slow
def test_a_json_check_prints_clean_rows_and_writes_nothing(tmp_path):
    (tmp_path / "t.csv").write_text(
        "Tally\nField ID;Tree;Condition;Canopy loss\n1A;1;Prune;0,4\n1A;2;dead;\n"
    )
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    environment["PECANCLAIMS_DATA_DIR"] = str(tmp_path / "data")
    command = [sys.executable, settings.ASSET_DIR / "manage.py", "import_file", "tally", "t.csv"]
    printed = subprocess.check_output([*command, "--check", "--json"], cwd=tmp_path, env=environment)
    assert json.loads(printed) == [
        {"field_id": "1A", "tree": 1, "condition": "PDP", "canopy_loss": "0.400"},
        {"field_id": "1A", "tree": 2, "condition": "DDM", "canopy_loss": None},
    ]
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]
