"""Backups in the age format. The server holds only public keys, and the standard `age` tool opens them."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import pyrage
from django.conf import settings
from django.core.management import CommandError

AGE_START = b"age-encryption.org/"


def _recipient(key: str) -> Any:
    try:
        return (pyrage.ssh if key.startswith("ssh-") else pyrage.x25519).Recipient.from_str(key)
    except pyrage.RecipientError:
        raise CommandError("A backup’s key must be a public key, starting with age1 or ssh-.") from None


def _scratch_file() -> IO[bytes]:
    """It has no name, and lies beside the live data and never among the backups."""
    return tempfile.TemporaryFile(dir=settings.DATA_DIR)


@contextmanager
def encrypted(stream: IO[bytes], keys: Sequence[str]) -> Iterator[IO[bytes]]:
    """What is written reaches `stream` encrypted to these keys, or as it is if there are none."""
    if not (recipients := [_recipient(key.strip()) for key in keys]):
        yield stream
        return
    with _scratch_file() as plain:
        yield plain
        plain.seek(0)
        out = _Watched(stream)
        try:
            pyrage.encrypt_io(plain, out, recipients)
        finally:
            out.raise_failure()


@contextmanager
def decrypted(path: Path, identity: Path | None) -> Iterator[IO[bytes]]:
    with path.open("rb") as stream:
        is_encrypted = stream.read(len(AGE_START)) == AGE_START
        stream.seek(0)
        if not is_encrypted:
            yield stream
            return
        if not identity:
            raise CommandError(f"{path} is encrypted. Give the file of its private key with --identity.")
        with _scratch_file() as plain:
            identities, out = _identities(identity), _Watched(plain)
            try:
                pyrage.decrypt_io(stream, out, identities)
            except (pyrage.DecryptError, OSError) as error:
                out.raise_failure()
                raise CommandError(f"{path} is damaged, or is encrypted to another key ({error}).") from error
            out.raise_failure()
            plain.seek(0)
            yield plain


def _identities(path: Path) -> list[Any]:
    try:
        content = path.read_bytes()
        keys = re.findall(rb"^AGE-SECRET-KEY-\w+", content, re.MULTILINE)
        own = [pyrage.x25519.Identity.from_str(key.decode()) for key in keys]
        return own or [pyrage.ssh.Identity.from_buffer(content)]
    except (OSError, pyrage.IdentityError):
        raise CommandError(f"{path} is not a readable private key without a passphrase.") from None


class _Watched:
    """Keeps the first error in writing. pyrage drops its cause, and ignores one in the last block."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.failure: OSError | None = None

    def write(self, data: bytes) -> int:
        try:
            return self.stream.write(data)
        except OSError as error:
            self.failure = self.failure or error
            raise

    def flush(self) -> None:
        """The stream's owner does that."""

    def raise_failure(self) -> None:
        if self.failure:
            raise self.failure
