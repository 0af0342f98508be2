import json
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import ImproperlyConfigured

from pecanclaims import environment
from tests.operations.processes import CHECKOUT, Installation


def read_everything(folder):
    environment.secret_key(folder)
    environment.flag("DEBUG")
    environment.public_url()
    environment.time_zone()
    environment.database(folder)
    environment.file_storage()
    environment.email()
    environment.sign_on_issuer()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PECANCLAIMS_DEBUG", "maybe"),
        ("PECANCLAIMS_SECRET_KEY", "short"),
        ("PECANCLAIMS_URL", "claims.example.com"),
        ("PECANCLAIMS_URL", "https://example.com/claims"),
        ("PECANCLAIMS_URL", "https://example.com:port"),
        ("PECANCLAIMS_TIME_ZONE", "Georgia"),
        ("PECANCLAIMS_SMTP_URL", "mail.example.com"),
        ("PECANCLAIMS_SMTP_URL", "smtp://mail.example.com"),
        ("PECANCLAIMS_SMTP_URL", "smtp://claims:contraseña@mail.example.com"),
        ("PECANCLAIMS_SMTP_URL", "smtp://claims:12#34@mail.example.com"),
        ("PECANCLAIMS_OIDC_ISSUER", "http://login.example.com"),
        ("PECANCLAIMS_OIDC_ISSUER", "https://login.example.com"),
        ("PECANCLAIMS_OIDC_ONLY", "1"),
        ("PECANCLAIMS_S3_ENDPOINT", "https://s3.example.com"),
        ("DATABASE_URL", "mysql://example.com/claims"),
        ("DATABASE_URL", "postgres://example.com"),
    ],
)
def test_a_setting_that_cannot_be_right_is_named(monkeypatch, tmp_path, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read_everything(tmp_path)


def test_first_starts_at_the_same_moment_share_one_private_key(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        keys = set(pool.map(environment.secret_key, [tmp_path / "new"] * 8))
    [file] = (tmp_path / "new").iterdir()
    assert keys == {file.read_text()}
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_given_key_is_used_and_not_written_down(monkeypatch, tmp_path):
    monkeypatch.setenv("PECANCLAIMS_SECRET_KEY", "k" * 50)
    assert environment.secret_key(tmp_path) == "k" * 50
    assert not list(tmp_path.iterdir())


def test_the_mail_server_is_read_from_one_address(monkeypatch):
    monkeypatch.setenv("PECANCLAIMS_SMTP_URL", "smtp+tls://claims%40example.com:p%2Fw@mail.example.com")
    monkeypatch.setenv("PECANCLAIMS_FROM_EMAIL", "claims@example.com")
    mail = environment.email()
    assert (mail["EMAIL_HOST_USER"], mail["EMAIL_HOST_PASSWORD"]) == ("claims@example.com", "p/w")
    assert (mail["EMAIL_HOST"], mail["EMAIL_PORT"], mail["EMAIL_USE_TLS"]) == ("mail.example.com", 587, True)


def test_an_https_installation_passes_the_deployment_check(new_installation):
    installation = new_installation(PECANCLAIMS_URL="https://claims.example.com")
    assert "no issues (0 silenced)" in installation.run("check", "--deploy", "--fail-level=WARNING")


@pytest.fixture
def nowhere(tmp_path):
    """An installation whose data directory cannot be made and whose database cannot be right."""
    (tmp_path / "a file").touch()
    return Installation(tmp_path / "a file" / "data", DATABASE_URL="none")


def test_an_unusable_data_directory_stops_a_command_with_one_sentence(nowhere):
    assert nowhere.refusal("migrate").startswith("PECANCLAIMS_DATA_DIR must name a directory")


def test_checking_a_file_needs_no_data_directory_or_database(nowhere, tmp_path):
    (tmp_path / "tally.csv").write_text("field_id,tree,condition,canopy_loss\n1A,1,DDM,\n")
    [row] = json.loads(nowhere.run("import_file", "tally", tmp_path / "tally.csv", "--check", "--json"))
    assert row["field_id"] == "1A"


def test_settling_needs_no_data_directory_or_database(nowhere):
    assert "36,229" in nowhere.run("settle", CHECKOUT / "tests/cases/handbook-1-no-indemnity.json")
