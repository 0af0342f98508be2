import pytest
from django.urls import reverse

from tests.appraisals.builders import stand
from tests.workflow.steps import noted


@pytest.mark.parametrize(("sampled", "warned"), [(10, False), (40, True)])
def test_stands_sampled_at_very_different_rates_warn_the_adjuster_and_the_reviewer(
    client, claim, sampled, warned
):
    stand(claim, "2A", 800, undamaged=40)
    stand(claim, "2A", 100, DO=sampled)
    client.force_login(claim.adjuster)
    page = client.get(reverse("appraisals:worksheet", args=[claim.number])).text
    assert ("very different rates" in page) == warned
    assert ("Uneven samples" in [flag.name for flag in noted(claim)]) == warned
