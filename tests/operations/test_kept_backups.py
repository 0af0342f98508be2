from pathlib import Path

import pytest
from django.db import connection

from tests.helpers import pdf_text

BACKUPS = Path(__file__).parent / "backups"
SEASONS = sorted(BACKUPS.glob("*-season.zip"))
KEPT = sorted(set(BACKUPS.glob("*.zip")) - set(SEASONS))


@pytest.mark.slow
@pytest.mark.postgres
def test_a_backup_made_by_each_released_version_still_restores(new_installation, tmp_path):
    assert KEPT
    for backup in KEPT:
        installation, out = new_installation(connection.vendor), tmp_path / backup.stem
        installation.run("restore", backup)
        said = installation.run("verify_records")
        assert "Finalized claims checked: 1." in said
        assert "Rows chained as found" in said or not backup.name.startswith("0.1.0")
        installation.run("export_claim", "2026-00001", "--out", out)
        assert any("36,229" in pdf_text(path.read_bytes()) for path in out.glob("*.pdf"))


@pytest.mark.parametrize(
    "backup",
    [SEASONS[0], *(pytest.param(later, marks=pytest.mark.slow) for later in SEASONS[1:])],
    ids=lambda backup: backup.stem,
)
def test_a_kept_season_keeps_its_signatures_and_its_paper_and_can_be_finalized(backup, new_installation):
    installation, notes = new_installation(connection.vendor), str(backup.with_suffix(".json"))
    installation.run("restore", backup)
    installation.run("shell", "-c", f"from tests.operations.upgraded import check; check({notes!r})")
    assert "Finalized claims checked: 10." in installation.run("verify_records", "--since", backup)


@pytest.mark.slow
@pytest.mark.postgres
def test_what_0_2_0_let_through_on_a_warning_is_stopped_and_sound_claims_are_approved(new_installation):
    installation, backup = new_installation(connection.vendor), BACKUPS / "0.2.0" / "let-through.zip"
    installation.run("restore", backup)
    installation.run("shell", "-c", "from tests.operations.stopped import check; check()")
    assert "Finalized claims checked: 6." in installation.run("verify_records", "--since", backup)


@pytest.mark.slow
@pytest.mark.postgres
def test_what_0_2_0_wrongly_offered_waits_and_every_page_then_agrees(new_installation):
    installation, backup = new_installation(connection.vendor), BACKUPS / "0.2.0" / "wrongly-offered.zip"
    installation.run("restore", backup)
    installation.run("shell", "-c", "from tests.operations.wrongly_offered import check; check()")
    assert "Finalized claims checked: 18." in installation.run("verify_records", "--since", backup)
