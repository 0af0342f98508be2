"""Any direct edit to the record shows in `verify_records`, and a digest shows one that was covered up."""

import datetime
import re
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from threading import Event as Flag

import pyrage
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from appraisals.attachments.models import Attachment
from appraisals.models import Denial
from appraisals.services import copy_for_correction
from pecanclaims.core import files, records
from pecanclaims.core.chain import digests
from pecanclaims.core.chain.sealing import hash_of, seal_as_found
from pecanclaims.core.models import Event, Original, Seal, Signature
from pecanclaims.core.operations.backup import back_up
from pecanclaims.core.triggers import install_triggers
from pecanclaims.workflow.payments.services import record_payment
from policies import services
from policies.models import TermChange
from tests import cast
from tests.helpers import drop_triggers, fresh
from tests.races import ON_POSTGRES, on_own_connection

pytestmark = pytest.mark.postgres
only_on_postgres = pytest.mark.skipif(not ON_POSTGRES, reason="SQLite has one writer, and no TRUNCATE")


@pytest.fixture(autouse=True)
def own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


def pay(claim, supervisor):
    payment = claim.payments.get()
    paid = {"paid_on": timezone.localdate(), "reference": "1001"}
    record_payment(actor=supervisor, payment=payment, version=payment.version, **paid)


@pytest.fixture
def paid(final, supervisor):
    """With a record of every kind that is edited below."""
    pay(final, supervisor)
    policy = fresh(final.unit.policy)
    by = {"actor": supervisor, "reason": "As applied for"}
    services.save_policy(policy=policy, values={"olo": True}, version=policy.version, **by)
    lease = files.store(b"a lease", name="lease.pdf", content_type="application/pdf")
    records.create(Attachment(policy=policy, title="Lease", file=lease, added_by=supervisor), **by)
    why = {"ground": "other", "paragraph": "CP 8", "explanation": "Too young"}
    records.create(Denial(claim=final, whole=False, proposed_by=supervisor, **why), **by)
    return final


def verify(*arguments):
    """Whether it passed, and all that it said."""
    said = StringIO()
    try:
        call_command("verify_records", *arguments, stdout=said, stderr=said)
    except CommandError as error:
        return False, f"{said.getvalue()}{error}"
    return True, said.getvalue()


def passes():
    call_command("verify_records", stdout=StringIO())
    return True


def digest_in(said):
    return re.search(r"Digest: (\S+)", said)[1]


def run(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def behind_the_triggers(*statements):
    connection.check_constraints()
    drop_triggers()
    run(*statements)
    connection.check_constraints()
    install_triggers()


def fails_with(words, *arguments):
    passed, said = verify(*arguments)
    return not passed and bool(re.search(words, said))


FIRST, LAST = (
    f"id = (SELECT {end}(id) FROM core_event WHERE claim_id IS NOT NULL)" for end in ("min", "max")
)
EDITS = {
    "UPDATE payments_payment SET amount = amount + 1, payable = payable + 1": "Payment .* is not what",
    "UPDATE payments_payment SET payee = 'Someone Else'": "Payment .* is not what",
    "UPDATE payments_payment SET due_on = '2030-01-01'": "Payment .* is not what",
    "UPDATE payments_remittance SET paid_on = '2020-01-01'": "Remittance .* is not what",
    "DELETE FROM payments_payment; DELETE FROM payments_remittance": r"Payment \d+ has been deleted",
    "UPDATE core_signature SET name = 'Someone Else'": "Signature .* is not what",
    "UPDATE core_signature SET signed_on = '2020-01-01'": "Signature .* is not what",
    "DELETE FROM core_signature WHERE form = 'paw'": r"Signature \d+ has been deleted",
    f"UPDATE core_event SET actor_name = 'Someone Else' WHERE {FIRST}": "History entry .* is not what",
    f"DELETE FROM core_event WHERE {FIRST}": r"History entry \d+ has been deleted",
    f"DELETE FROM core_event WHERE {LAST}": r"History entry \d+ has been deleted",
    "UPDATE workflow_decision SET supervisor_id = (SELECT min(id) FROM core_user)": "Decision .* is not what",
    "DELETE FROM workflow_decision": r"Decision \d+ has been deleted",
    "UPDATE workflow_finalization SET working = '{}'": "Finalization .* is not what",
    "UPDATE appraisals_claim SET closed_reason = 'No reason'": "Claim .* is not what",
    "UPDATE appraisals_claim SET status = 'open'": "Claim .* is not what",
    "UPDATE appraisals_sampletree SET condition = 'DO' WHERE canopy_loss IS NULL": "its sample tree records",
    "DELETE FROM appraisals_sampletree WHERE position = 1": "its sample tree records",
    "UPDATE appraisals_stand SET trees = trees + 1": "2026-00001: its stand records",
    "UPDATE appraisals_claimcause SET name = 'Another'": "cause of damage",
    "UPDATE certifications_certificationline SET trees = trees + 1": "line .* is not what",
    "UPDATE certifications_certification SET received_on = '2020-01-01'": "Certification .* is not what",
    "UPDATE payments_remittance SET reference = '1002'": "Remittance .* is not what",
    "UPDATE core_signature SET user_id = (SELECT max(id) FROM core_user)": "Signature .* is not what",
    "UPDATE scans_scannedpage SET ink = '{\"insured\": true}'": "Scanned page .* is not what",
    "UPDATE scans_scannedpage SET entries = picture": "Scanned page .* is not what",
    "UPDATE appraisals_denial SET state = 'approved'": "Denial .* is not what",
    "UPDATE policies_termchange SET reason = 'Another'": "Term change .* is not what",
    "UPDATE attachments_attachment SET file_id = (SELECT min(id) FROM core_storedfile)": "Lease.* is not",
    "DELETE FROM attachments_attachment": r"Document \d+ has been deleted",
    "INSERT INTO core_original (copy_id, file_id) SELECT id, id FROM core_storedfile": "written outside",
    "UPDATE core_seal SET record_id = 0 WHERE model = 'workflow.decision'": "has been altered at seal",
    "DELETE FROM workflow_decision; DELETE FROM core_seal WHERE model = 'workflow.decision'": "is broken",
}


def test_every_direct_edit_shows(paid, subtests):
    """One finalized claim serves them all, each edit being undone."""
    assert passes()
    for edit, words in EDITS.items():
        with subtests.test(edit), transaction.atomic():
            behind_the_triggers(*edit.split("; "))
            assert fails_with(words)
            transaction.set_rollback(True)


@pytest.mark.slow
def test_a_later_save_does_not_cover_up_an_edit(final, supervisor):
    run("UPDATE payments_payment SET due_on = '2030-01-01'")
    pay(final, supervisor)
    assert fails_with(r"Payment \d+ was changed outside the app")


@pytest.mark.slow
def test_a_save_or_a_deletion_that_leaves_no_history_shows(paid):
    signature = Signature.objects.first()
    signature.name = "Someone Else"
    signature.save()
    Attachment.objects.all().delete()
    assert fails_with("(?s)Signature .* is not what")
    assert fails_with("has been deleted")


def test_what_the_app_removes_is_no_difference(supervisor):
    policy = cast.unit().policy
    unit = services.save_unit(actor=supervisor, policy=policy, values={"number": "00020000BU"})
    services.save_unit(
        actor=supervisor, policy=policy, unit=unit, values={"tenant": True}, version=unit.version
    )
    assert TermChange.objects.filter(unit=unit)
    services.remove_unit(actor=supervisor, unit=fresh(unit), version=fresh(unit).version)
    file = files.store(b"a scan", name="scan.png", content_type="image/png")
    Original.objects.bulk_create([Original(copy=file, file=file)])
    assert passes()


@pytest.mark.slow
def test_a_correction_copies_a_denial_with_its_seal(paid, supervisor):
    denial = paid.denials.get()
    records.update(denial, {"state": "approved"}, actor=supervisor, version=denial.version)
    assert copy_for_correction(actor=supervisor, claim=paid, reason="Recounted").denials.exists()
    assert passes()


@pytest.mark.slow
def test_each_policy_has_a_chain_of_its_own(final):
    other = records.log(cast.unit("3003"), actor="test", action="Entered").policy_id
    chains = dict(Seal.objects.values_list("hash", "chain"))
    assert all(chains[seal.previous] == seal.chain for seal in Seal.objects.exclude(previous=""))
    assert {0, final.unit.policy_id, other} == set(chains.values())
    assert Seal.objects.get(model="workflow.decision").chain == final.unit.policy_id


DROP = "DROP TRIGGER core_event_no_update"
SWITCH_OFF = (
    [
        f"{DROP} ON core_event",
        "ALTER TABLE core_event DISABLE TRIGGER core_event_no_update",
        "CREATE OR REPLACE FUNCTION append_only() RETURNS trigger LANGUAGE plpgsql "
        "AS 'BEGIN RETURN NEW; END'",
    ]
    if ON_POSTGRES
    else [
        DROP,
        f"{DROP}| CREATE TRIGGER core_event_no_update BEFORE update ON core_event BEGIN SELECT 1; END",
    ]
)


@pytest.mark.parametrize("edit", SWITCH_OFF)
def test_a_trigger_that_no_longer_guards_shows(db, edit):
    run(*edit.split("| "))
    assert fails_with("The trigger core_event_no_update has been dropped")
    install_triggers()
    assert passes()


@only_on_postgres
def test_truncate_is_refused_or_shows(paid):
    connection.check_constraints()
    for table in ("core_event", "core_seal", "payments_payment"):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            run(f"TRUNCATE {table} CASCADE")
    behind_the_triggers("TRUNCATE core_event CASCADE", "TRUNCATE core_signature CASCADE")
    assert fails_with(r"(?s)History entry \d+ has been deleted")
    assert fails_with(r"Signature \d+ has been deleted")


def rechain_from_nothing():
    behind_the_triggers("UPDATE core_event SET actor_name = 'Someone Else'", "DELETE FROM core_seal")
    seal_as_found()


def cut_off_the_end():
    last = Seal.objects.filter(model="core.event").latest("pk")
    behind_the_triggers(
        f"DELETE FROM core_event WHERE id = {last.record_id}", f"DELETE FROM core_seal WHERE id = {last.pk}"
    )


def backdate_the_last_seal():
    last = Seal.objects.latest("pk")
    last.at -= datetime.timedelta(days=1)
    last.hash = hash_of(last)
    drop_triggers()
    last.save()
    install_triggers()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("forge", [rechain_from_nothing, cut_off_the_end, backdate_the_last_seal])
def test_an_earlier_digest_or_backup_shows_a_forgery_that_agrees_with_itself(claim, tmp_path, forge):
    records.log(claim, actor="test", action="Filed")
    said, backup = StringIO(), str(tmp_path / "backup.zip")
    call_command("backup", backup, stdout=said)
    digest = digest_in(said.getvalue())
    assert digest == digest_in(verify()[1])
    forge()
    assert passes()
    assert fails_with("no longer gives that digest", "--since", digest)
    assert fails_with("changed or deleted since the backup", "--since", backup)


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
def test_later_work_only_adds_to_the_past(final, supervisor, tmp_path):
    digest, backup = digest_in(verify()[1]), str(tmp_path / "backup.zip")
    call_command("backup", backup, stdout=StringIO())
    pay(final, supervisor)
    for earlier in (digest, f" {digest.upper()}", backup):
        passed, said = verify("--since", earlier)
        assert (passed, "only been added to" in said, digest_in(said) == digest) == (True, True, False)
    for mistake in (digest[:-1], ""):
        assert fails_with("neither a whole digest nor a backup", "--since", mistake)


@pytest.mark.django_db(transaction=True)
def test_an_encrypted_backup_serves_with_its_key(supervisor, tmp_path):
    records.log(supervisor, actor="test", action="Joined")
    key, key_file, backup = pyrage.x25519.Identity.generate(), tmp_path / "key", tmp_path / "backup.age"
    key_file.write_text(str(key))
    back_up(backup, encrypt_to=[str(key.to_public())])
    with_key = ("--since", str(backup), "--identity", str(key_file))
    assert fails_with("is encrypted. Give .* --identity", "--since", str(backup))
    assert verify(*with_key)[0]
    rechain_from_nothing()
    assert fails_with("changed or deleted since the backup", *with_key)


@pytest.mark.parametrize(("stored", "words"), [(1, "was not checked. .*timed out"), (30, "seems to be down")])
def test_a_file_that_cannot_be_read_now_is_not_called_damaged(db, monkeypatch, stored, words):
    def time_out(path):
        raise TimeoutError("timed out")

    for number in range(stored):
        files.store(b"%d" % number, name="scan.png", content_type="image/png")
    monkeypatch.setattr(files, "RETRY_AFTER", ())
    monkeypatch.setattr(default_storage, "open", time_out)
    assert fails_with(f"(?s){words}.*Run it again")
    assert not re.search("altered|missing|Differences", verify()[1])


def test_a_later_start_does_not_bless_a_row_that_was_slipped_in(company):
    files.store(b"a scan", name="scan.png", content_type="image/png")
    run("INSERT INTO core_original (copy_id, file_id) SELECT id, id FROM core_storedfile")
    seal_as_found()
    assert fails_with("written outside the app")


@only_on_postgres
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("patience", [0, 60])
def test_a_write_that_commits_late_holds_nobody_up_and_spoils_no_digest(supervisor, monkeypatch, patience):
    written, may_commit = Flag(), Flag()

    @transaction.atomic
    def slow_write():
        records.log(supervisor, actor="test", action="Slow")
        written.set()
        may_commit.wait(60)

    monkeypatch.setattr(digests, "SECONDS_TO_WAIT", patience)
    monkeypatch.setattr(digests.time, "sleep", lambda _: may_commit.set())
    with ThreadPoolExecutor(1) as pool:
        pool.submit(on_own_connection, slow_write)
        assert written.wait(60)
        records.log(supervisor, actor="test", action="Quick")
        assert not Event.objects.filter(action="Slow")
        digest = digests.current_digest()
        may_commit.set()
    passed, said = verify("--since", digest)
    assert (passed, digest_in(said) == digest) == (True, bool(patience))
