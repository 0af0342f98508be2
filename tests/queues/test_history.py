import uuid

from appraisals.services import add_tree
from pecanclaims.core import records
from pecanclaims.core.models import Company
from tests import cast


def change(record, actor, reason="", **values):
    return records.update(record, values, actor=actor, version=record.version, reason=reason)


def test_a_change_shows_who_before_after_and_why_as_text(client, claim, adjuster):
    change(change(claim, adjuster, remarks="old"), adjuster, "<b>typo</b>", remarks="new")
    client.force_login(adjuster)
    text = client.get(f"/claims/{claim.number}/history/").text
    assert "<del>old</del> → <ins>new</ins>" in text
    assert "&lt;b&gt;typo&lt;/b&gt;" in text
    assert "Ada Example · Claim" in " ".join(text.split())


def test_a_tally_is_folded_into_one_entry_that_opens_in_pages(client, appraised, adjuster):
    for _ in range(42):
        add_tree(actor=adjuster, stand=appraised.stands.first(), uid=uuid.uuid4(), condition="undamaged")
    client.force_login(adjuster)
    url = f"/claims/{appraised.number}/history/"
    (entry,) = client.get(url).context["page"].rows
    opened = f"{url}?first={entry.run.first}&last={entry.run.last}"
    assert entry.run.length == 42
    assert [len(client.get(f"{opened}&page={n}").context["page"].rows) for n in (1, 2)] == [40, 2]


def test_a_policy_s_timeline_hides_another_adjuster_s_claim(
    client, claim, adjuster, other_adjuster, supervisor
):
    change(cast.claim(claim.unit, other_adjuster, "OTHER"), other_adjuster, remarks="theirs")
    change(claim, adjuster, remarks="mine")
    change(claim.unit, supervisor, location="North grove")
    change(claim.unit.policy.insured, supervisor, phone="555-0100")
    url = f"/policies/{claim.unit.policy_id}/history/"
    client.force_login(adjuster)
    text = client.get(url).text
    assert all(value in text for value in ("mine", "North grove", "555-0100"))
    assert "theirs" not in client.get(f"{url}?first=1&last=999999").text + text
    client.force_login(supervisor)
    assert "theirs" in client.get(url).text


def test_company_history_holds_what_belongs_to_no_policy(client, claim, administrator, adjuster):
    change(Company.current(), administrator, phone="555-0199")
    change(claim, adjuster, remarks="on a claim")
    client.force_login(administrator)
    text = client.get("/reports/history/").text
    assert "555-0199" in text
    assert "on a claim" not in text
    client.force_login(adjuster)
    assert client.get("/reports/history/").status_code == 403
