import pytest

from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.core.models import Event
from pecanclaims.core.signing.links import make_links, open_link
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.helpers import submit

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def link_to_certify(claim, maker):
    return make_links(actor=maker, forms=[(CERTIFICATION, issue_certification(actor=maker, claim=claim))])


def test_reassigning_revokes_the_links_that_the_former_adjuster_may_hold(
    client, appraised, adjuster, other_adjuster, supervisor
):
    paw = [(PAW, current_paw(appraised.unit))]
    held = [link_to_certify(appraised, supervisor), make_links(actor=adjuster, forms=paw)]
    elsewhere = cast.appraise(cast.claim(cast.unit("1002"), adjuster, "OTHER"))
    others = [link_to_certify(elsewhere, adjuster), make_links(actor=supervisor, forms=paw)]
    client.force_login(supervisor)
    url = f"/assign/?claim={appraised.number}"
    assert "revokes its open signing links" in client.get(url).text
    after = client.get(submit(client, url, adjuster=other_adjuster.pk).url)
    assert f"links of {appraised.number} were revoked" in after.text
    assert [bool(open_link(token)) for token in held + others] == [False, False, True, True]
    assert (
        Event.objects.filter(action__startswith="Revoked a link", reason__endswith="reassigned.").count() == 2
    )


def test_a_claim_that_stays_with_its_adjuster_keeps_its_link(client, appraised, adjuster, supervisor):
    token = link_to_certify(appraised, adjuster)
    client.force_login(supervisor)
    after = client.get(submit(client, f"/assign/?claim={appraised.number}", adjuster=adjuster.pk).url)
    assert "revoked" not in after.text
    assert open_link(token)
