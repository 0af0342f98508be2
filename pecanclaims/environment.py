"""Reading the environment for `settings`. A value that cannot be right stops the program and says why."""

import os
import re
import secrets
import tempfile
import zoneinfo
from contextlib import suppress
from email.utils import formataddr
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
INSTALLED = (PACKAGE_DIR / "templates").is_dir()
ASSET_DIR = PACKAGE_DIR if INSTALLED else PACKAGE_DIR.parent
MIN_KEY_LENGTH = 50


def variable(name: str, default: str = "") -> str:
    return os.environ.get(f"PECANCLAIMS_{name}", "").strip() or default


def _wrong(name: str, should: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"PECANCLAIMS_{name} {should}.")


def flag(name: str) -> bool:
    value = variable(name, "0").lower()
    if value not in {"0", "1", "false", "true"}:
        raise _wrong(name, "must be 1 or 0")
    return value in {"1", "true"}


def default_data_dir(*, demo: bool) -> Path:
    shared = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share").expanduser()
    return (shared / "pecanclaims" if INSTALLED else ASSET_DIR / "data") / ("demo" if demo else "real")


def data_dir() -> Path:
    return Path(variable("DATA_DIR") or default_data_dir(demo=False)).expanduser().resolve()


def demo_file(folder: Path, engine: str) -> Path:
    """The database says whether it is a demo; this file is a copy of its answer that settings can read."""
    return folder / f"demo-on-{engine.rpartition('.')[2]}"


def secret_key(folder: Path) -> str:
    """Makes the data directory, and a key in it unless one is given."""
    path = folder / "secret-key"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        key = variable("SECRET_KEY") or _kept_key(path)
    except OSError as error:
        raise _wrong("DATA_DIR", f"must name a directory this user can write to: {error}") from error
    if len(key) < MIN_KEY_LENGTH:
        raise _wrong("SECRET_KEY", f"(or else {path}) must hold at least {MIN_KEY_LENGTH} characters")
    return key


def _kept_key(path: Path) -> str:
    if not path.exists():
        # Written whole with mode 600, then linked: of two first starts, one key wins and both read it.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(MIN_KEY_LENGTH))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                path.hardlink_to(draft.name)
            except FileExistsError:
                return _kept_key(path)
    return path.read_text().strip()


def public_url() -> str:
    url = variable("URL", "http://127.0.0.1:8000").rstrip("/").lower()
    try:
        parts = urlsplit(url)
        bare = url == f"{parts.scheme}://{parts.netloc}" and not parts.username and parts.port != 0
        if bare and parts.scheme in {"http", "https"} and parts.hostname:
            return url
    except ValueError:
        pass
    raise _wrong("URL", "must be an address with no path, such as https://claims.example.com")


def time_zone() -> str:
    name = variable("TIME_ZONE", "America/Chicago")
    try:
        return zoneinfo.ZoneInfo(name).key
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError) as error:
        raise _wrong("TIME_ZONE", "must name a time zone, such as America/New_York") from error


def database(folder: Path) -> dict[str, Any]:
    kept_open = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    if not (url := os.environ.get("DATABASE_URL")):
        options = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        }
        name = str(folder / "pecanclaims.sqlite3")
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": name, "OPTIONS": options} | kept_open
    try:
        config = environ.Env.db_url_config(url) if url.startswith(("postgres://", "postgresql://")) else {}
    except ValueError:
        config = {}
    if not config.get("NAME"):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://user:password@host:5432/name. Leave it unset for SQLite."
        )
    options = {"connect_timeout": 10} | config.get("OPTIONS", {})
    return kept_open | dict(config) | {"OPTIONS": options}


def file_storage() -> dict[str, Any]:
    if not (bucket := variable("S3_BUCKET")):
        if variable("S3_ENDPOINT"):
            raise _wrong("S3_BUCKET", "must be set along with PECANCLAIMS_S3_ENDPOINT")
        return {"BACKEND": "pecanclaims.core.operations.disk.WholeFileStorage"}
    if not (find_spec("storages") and find_spec("boto3")):
        raise _wrong("S3_BUCKET", "needs the `s3` extra: pip install 'django-storages[s3]'")
    from botocore.config import Config

    options = {
        # Some S3-compatible services refuse boto3's optional checksums, or store them inside the file.
        "client_config": Config(
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
            connect_timeout=10,
            read_timeout=30,
            retries={"mode": "standard"},
        ),
        "bucket_name": bucket,
        "endpoint_url": variable("S3_ENDPOINT") or None,
        "region_name": variable("S3_REGION") or None,
        "access_key": variable("S3_ACCESS_KEY") or None,
        "secret_key": variable("S3_SECRET_KEY") or None,
    }
    if bool(options["access_key"]) != bool(options["secret_key"]):
        raise _wrong("S3_ACCESS_KEY", "and PECANCLAIMS_S3_SECRET_KEY must be set together")
    return {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}


def email() -> dict[str, Any]:
    """Django's EMAIL_ settings."""
    if not (url := variable("SMTP_URL")):
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    ports = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}
    mistake = _wrong("SMTP_URL", "must look like smtp+tls://user:password@host:587")
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise mistake from None
    if parts.scheme not in ports or not parts.hostname:
        raise mistake
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    if not (user + password).isascii():
        raise _wrong("SMTP_URL", "must have a user and password in ASCII, since Python can send no others")
    if "@" in parts.path + parts.query + parts.fragment:
        raise _wrong("SMTP_URL", "must have any /, ? or # in its password percent-encoded")
    return {
        "DEFAULT_FROM_EMAIL": _sender(),
        "EMAIL_BACKEND": "pecanclaims.core.operations.mail.EmailBackend",
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port or ports[parts.scheme],
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": password,
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
        "EMAIL_TIMEOUT": 20,
    }


def _sender() -> str:
    """With its name quoted, so that a comma in it does not make two addresses."""
    given = variable("FROM_EMAIL")
    named = re.fullmatch(r"(.*)<(.*)>", given)
    name, address = (named[1].strip().strip('"'), named[2].strip()) if named else ("", given)
    with suppress(UnicodeError):
        local, _, domain = address.rpartition("@")
        address = f"{local}@{domain.encode('idna').decode()}"
    if not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w.-]+", address, re.ASCII) or not name.isprintable():
        raise _wrong(
            "FROM_EMAIL", "must be like Claims <claims@example.com> when PECANCLAIMS_SMTP_URL is set"
        )
    return formataddr((name, address))


def sign_on_issuer() -> str:
    """Empty if single sign-on is off."""
    issuer = variable("OIDC_ISSUER").rstrip("/")
    if issuer and not re.match(r"https://\S+$|http://(127\.0\.0\.1|localhost)(:[0-9]+)?(/|$)", issuer):
        raise _wrong("OIDC_ISSUER", "must be an https address")
    if len({bool(issuer), bool(variable("OIDC_CLIENT_ID")), bool(variable("OIDC_CLIENT_SECRET"))}) > 1:
        raise _wrong(
            "OIDC_ISSUER", "must be set along with PECANCLAIMS_OIDC_CLIENT_ID and _OIDC_CLIENT_SECRET"
        )
    if flag("OIDC_ONLY") and not issuer:
        raise _wrong("OIDC_ONLY", "needs PECANCLAIMS_OIDC_ISSUER, or nobody could log in")
    return issuer
