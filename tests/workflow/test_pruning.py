import datetime
import io
import uuid

from django.core.management import call_command
from django.utils import timezone

from appraisals.models import Claim
from appraisals.orchard.models import Entry
from pecanclaims.api.models import Reply, Token
from pecanclaims.core.models import Receipt, UnsentFile, UnsentForm
from pecanclaims.imports.models import Batch
from tests.api.calls import Caller
from tests.api.test_writing import NOTICE
from tests.helpers import guards


def prune_after(monkeypatch, days):
    later = timezone.now() + datetime.timedelta(days=days)
    monkeypatch.setattr(timezone, "now", lambda: later)
    call_command("prune", stdout=(printed := io.StringIO()))
    return printed.getvalue()


def test_a_form_resent_after_its_receipt_is_gone_is_not_saved_twice(client, adjuster, monkeypatch):
    client.force_login(adjuster)
    url = "/api/v1/tokens/"
    sent = guards(client.get(url)) | {"name": "Mine"}
    client.post(url, sent)
    assert "Form receipts removed: 0." in prune_after(monkeypatch, 99)
    assert "Form receipts removed: 1." in prune_after(monkeypatch, 2)
    client.force_login(adjuster)
    refused = client.post(url, sent)
    assert "more than 90 days ago" in refused.text and 'value="Mine"' in refused.text
    assert Token.objects.count() == 1
    client.post(url, sent | guards(refused))
    assert Token.objects.count() == 2


def test_a_call_retried_after_its_answer_is_gone_is_not_acted_on_twice(unit, supervisor, monkeypatch):
    caller = Caller(supervisor)
    caller.post("claims", NOTICE)
    prune_after(monkeypatch, 89)
    assert caller.post("claims", NOTICE).status_code == 201
    assert "API answers removed: 1." in prune_after(monkeypatch, 2)
    assert "API answers removed: 0." in prune_after(monkeypatch, 0)
    late = caller.post("claims", NOTICE)
    assert (late.status_code, Claim.objects.count(), Reply.objects.get().body) == (409, 1, {})


def test_unsent_forms_and_previews_go_but_imports_and_what_a_device_may_resend_stay(
    claim, adjuster, monkeypatch
):
    adjuster.unsent_forms.create(title="A form", url="/", body="").files.create(field="scan", data=b"1")
    for applied_at in (None, timezone.now()):
        Batch.objects.create(kind="tally", file_name="tally.csv", applied_at=applied_at)
    Receipt.objects.create(key=f"tally-{uuid.uuid4()}")
    Entry.objects.create(claim=claim, uid=uuid.uuid4(), sent_by=adjuster, body="{}", state="applied")
    assert "removed: 1" not in prune_after(monkeypatch, 0)
    assert "Unsent forms removed: 0.\nImport previews removed: 1." in prune_after(monkeypatch, 13)
    assert "Unsent forms removed: 1." in prune_after(monkeypatch, 1000)
    left = [model.objects.count() for model in (UnsentForm, UnsentFile, Batch, Receipt, Entry)]
    assert left == [0, 0, 1, 1, 1]
