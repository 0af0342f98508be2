"""The reviewer answers each doubt by itself, on the record."""

import datetime
from decimal import Decimal

import pytest
from django.urls import reverse

from appraisals.orchard.models import Photo
from pecanclaims.api.services import create_token
from pecanclaims.workflow.models import Judgment, PaperLoss
from policies.models import SpecialProvisions
from tests import cast
from tests.appraisals import builders
from tests.helpers import fresh, guards, shown, submit
from tests.workflow import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def doubtful(paying):
    """With uneven samples, and a loss settled on paper."""
    builders.stand(paying, "1A", 900, undamaged=45)
    builders.stand(paying, "1A", 20, undamaged=20)
    PaperLoss.objects.create(unit=paying.unit, damaged_on=datetime.date(2026, 3, 1), indemnity=0)
    return steps.submit(paying)


@pytest.fixture
def page(client, doubtful, supervisor):
    client.force_login(supervisor)
    return reverse("workflow:review", args=[doubtful.number])


def test_every_doubt_needs_its_own_answer_and_the_history_keeps_each(client, doubtful, page):
    uneven, on_paper = (doubt.key for doubt in steps.doubts(doubtful))
    refused = submit(client, page, **{uneven: "Both <b>stands</b> are alike.", on_paper: "  "})
    assert "Both &lt;b&gt;stands" in refused.text
    assert not (fresh(doubtful).is_frozen or Judgment.objects.exists())
    submit(client, page, **{uneven: "Both stands are alike.", on_paper: "As on its worksheet."})
    assert fresh(doubtful).is_frozen
    history = shown(client.get(reverse("queues:claim_history", args=[doubtful.number])))
    for said in ("Answered a doubt: Uneven samples", "Both stands are alike.", "As on its worksheet."):
        assert said in history
    assert "As on its worksheet." in client.get(page).text


def test_the_api_and_the_claims_page_list_what_is_unanswered(client, doubtful, page, administrator):
    submit(client, page, only_answers="yes", **{steps.doubts(doubtful)[0].key: "Alike."})
    bearer = {"authorization": f"Bearer {create_token(actor=administrator, name='Test')}"}
    listed = client.get(reverse("api:list_blockers", args=[doubtful.number]), headers=bearer).json()
    assert [each["code"] for each in listed] == ["paper_loss"]
    assert "A supervisor must answer this" in client.get(doubtful.get_absolute_url()).text


def test_an_answer_lapses_when_its_facts_change_and_one_to_old_facts_is_not_taken(client, doubtful, page):
    sent = guards(client.get(page)) | {steps.doubts(doubtful)[1].key: "As on its worksheet."}
    client.post(page, sent | {"only_answers": "yes"})
    PaperLoss.objects.update(indemnity=1, version=2)
    assert [doubt.code for doubt in steps.doubts(doubtful)] == ["uneven_samples", "paper_loss"]
    client.post(page, sent | {steps.doubts(doubtful)[0].key: "Alike."})
    assert not fresh(doubtful).is_frozen


def test_an_adjuster_answers_nothing(client, doubtful, page):
    client.force_login(doubtful.adjuster)
    answers = {doubt.key: "Fine." for doubt in steps.doubts(doubtful)}
    assert submit(client, page, only_answers="yes", **answers).status_code == 403


def test_a_photo_from_far_away_and_an_orchard_below_the_minimum_are_doubts(paying):
    file = cast.scan().store()
    files = dict.fromkeys(["original", "preview", "thumbnail"], file)
    Photo.objects.create(claim=paying, added_by=paying.adjuster, latitude=45, longitude=-120, **files)
    SpecialProvisions.objects.create(crop_year=cast.CROP_YEAR, state="GA", minimum_acres=Decimal(99))
    assert [doubt.code for doubt in steps.doubts(paying)] == ["below_minimum", "far_away"]


@pytest.mark.parametrize(("days", "is_doubt"), [(1, True), (4, False)])
def test_another_claim_within_days_may_be_the_same_storm(paying, days, is_doubt):
    cast.claim(paying.unit, paying.adjuster, "AGAIN", builders.days_after_damage(days))
    assert [doubt.code for doubt in steps.doubts(paying)] == ["same_date"] * is_doubt
