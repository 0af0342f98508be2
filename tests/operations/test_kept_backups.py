from pathlib import Path

from django.db import connection

from tests.helpers import pdf_text

KEPT = sorted((Path(__file__).parent / "backups").glob("*.zip"))


def test_a_backup_made_by_each_released_version_still_restores(new_installation, tmp_path):
    assert KEPT
    for backup in KEPT:
        installation, out = new_installation(connection.vendor), tmp_path / backup.stem
        installation.run("restore", backup)
        assert "Finalized claims checked: 1." in installation.run("verify_records")
        installation.run("export_claim", "2026-00001", "--out", out)
        assert any("36,229" in pdf_text(path.read_bytes()) for path in out.glob("*.pdf"))
