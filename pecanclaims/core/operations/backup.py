"""A backup is one ZIP: manifest.json, tables/<app.model>.jsonl and files/<sha256>.

The manifest records the applied migrations. Restoring rebuilds exactly that schema, loads the rows and then
migrates forward, so a later version can restore it for as long as no released migration is edited or removed.
"""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path

from django.core.management import CommandError
from django.db import transaction
from django.utils import timezone

from .. import files
from ..models import StoredFile
from . import installation, rows, schema
from .disk import whole_file
from .encryption import decrypted, encrypted

FORMAT = 1
MANIFEST = "manifest.json"
# Whoever reads a backup must not be able to take over a log-in with it, or learn what was typed at one.
LEFT_OUT = {"sessions.session", "axes.accessattempt", "axes.accessattemptexpiration", "operations.jobrun"}


@dataclass
class TableEntry:
    columns: list[str]
    rows: int
    sha256: str
    last_id: int | None


@dataclass
class Manifest:
    made_at: str
    migrations: list[schema.Migration]
    tables: dict[str, TableEntry] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)
    # Stored files that were already missing or altered when the backup was made.
    damaged: list[str] = field(default_factory=list)
    format: int = FORMAT
    # Stored files that the storage would not hand over. They may well be whole.
    unreadable: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{sum(table.rows for table in self.tables.values()):,} rows and {len(self.files):,} files"

    @property
    def lacks(self) -> str:
        """Says which stored files are not in the backup, if any."""
        kinds = {"were missing or altered": self.damaged, "the storage would not hand over": self.unreadable}
        return " ".join(
            f"The backup lacks these stored files, which {why}: {', '.join(names)}."
            for why, names in kinds.items()
            if names
        )


def _table_path(label: str) -> str:
    return f"tables/{label}.jsonl"


def _file_path(sha256: str) -> str:
    return f"files/{sha256}"


def back_up(path: Path, *, encrypt_to: Sequence[str] = ()) -> Manifest:
    with (
        whole_file(path) as file,
        encrypted(file, encrypt_to) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        with schema.schema_lock(), rows.snapshot():
            manifest = Manifest(timezone.now().isoformat(), schema.applied_migrations())
            tables = schema.tables_at(manifest.migrations)
            if not schema.holds_records(tables):
                raise CommandError("This installation holds no records, so there is nothing to back up.")
            for label, table in tables.items():
                if label not in LEFT_OUT:
                    manifest.tables[label] = _write_table(archive, label, table)
            stored = tables[StoredFile._meta.label_lower]._base_manager
            hashes = sorted(set(stored.values_list("sha256", flat=True)))
        # A file is written before its row and never changed, so it can be copied after the snapshot.
        manifest.unreadable = _write_files(archive, manifest, _write_files(archive, manifest, hashes))
        archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))
    return manifest


def _write_table(archive: zipfile.ZipFile, label: str, table: rows.Table) -> TableEntry:
    checksum, count = hashlib.sha256(), 0
    with archive.open(_table_path(label), "w", force_zip64=True) as entry:
        for line in rows.dump(table):
            entry.write(line)
            checksum.update(line)
            count += 1
    return TableEntry(rows.columns(table), count, checksum.hexdigest(), rows.last_id(table))


def _write_files(archive: zipfile.ZipFile, manifest: Manifest, hashes: list[str]) -> list[str]:
    """Returns those that could not be read, for a second try."""
    unreadable: list[str] = []
    in_a_row = 0
    for at, sha256 in enumerate(hashes):
        if in_a_row == files.MOST_UNREADABLE:
            return hashes[at:] + unreadable
        try:
            data, in_a_row = files.read_intact(sha256), 0
        except files.Unavailable:
            unreadable.append(sha256)
            in_a_row += 1
            continue
        if data is not None:
            archive.writestr(_file_path(sha256), data, zipfile.ZIP_STORED)
        (manifest.damaged if data is None else manifest.files).append(sha256)
    return unreadable


@contextmanager
def checked(path: Path, identity: Path | None = None) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Opens a backup, having read all of it against its checksums."""
    with decrypted(path, identity) as stream:
        try:
            archive = zipfile.ZipFile(stream)
            manifest = _read_manifest(archive)
            expected = {_table_path(label): table.sha256 for label, table in manifest.tables.items()}
            for name, sha256 in (expected | {_file_path(h): h for h in manifest.files}).items():
                with archive.open(name) as entry:
                    if _checksum(entry) != sha256:
                        raise ValueError(f"{name} does not match its checksum")
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
            raise CommandError(f"{path} is damaged or is not a backup ({error}).") from error
        schema.require_known(manifest.migrations, made="This backup")
        yield archive, manifest


def _checksum(parts: Iterable[bytes]) -> str:
    checksum = hashlib.sha256()
    for part in parts:
        checksum.update(part)
    return checksum.hexdigest()


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    values = json.loads(archive.read(MANIFEST))
    if values["format"] > FORMAT:
        raise CommandError("This backup was made by a later version of Pecan Claims. Nothing was changed.")
    values["migrations"] = [(app, name) for app, name in values["migrations"]]
    values["tables"] = {label: TableEntry(**table) for label, table in dict(values["tables"]).items()}
    return Manifest(**values)


def restore(path: Path, identity: Path | None = None) -> Manifest:
    """The rows load in one transaction, so a restore that is cut short can simply be run again."""
    with checked(path, identity) as (archive, manifest), schema.schema_lock():
        existing = schema.tables_at(schema.applied_migrations())
        if schema.holds_records(existing):
            raise CommandError(
                "This installation already holds records, so nothing was restored. "
                "Restore into a new data directory or a new database."
            )
        for sha256 in manifest.files:
            files.keep(archive.read(_file_path(sha256)), overwrite=True)
        schema.rebuild(existing, manifest.migrations)
        tables = schema.tables_at(manifest.migrations)
        with transaction.atomic():
            for label, table in manifest.tables.items():
                with archive.open(_table_path(label)) as lines:
                    rows.load(tables[label], table.columns, lines)
                rows.set_last_id(tables[label], table.last_id)
        installation.migrate()
    return manifest
