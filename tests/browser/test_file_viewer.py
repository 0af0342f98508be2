import pytest
from django.urls import reverse

from tests import cast
from tests.browser.chromium import PHONE
from tests.browser.helpers import check_page, log_in

pytestmark = pytest.mark.slow


def test_a_pdf_may_be_styled_by_the_browser_and_is_a_pdf_outside_the_installed_app(
    client, supervisor, quick_pdfs
):
    client.force_login(supervisor)
    response = client.get(
        reverse("signing:pdf", args=["paw", cast.unit().paws.first().pk]), headers={"Accept": "text/html"}
    )
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Security-Policy"].startswith("script-src 'none'")
    assert "default-src" not in response["Content-Security-Policy"]


def test_in_the_installed_iphone_app_a_pdf_has_a_way_back_and_can_be_shared(new_page, supervisor):
    unit, page = cast.unit(), new_page(PHONE)
    page.add_init_script(
        "navigator.standalone = true;"
        "navigator.share = async ({ files }) => (window.shared = await files[0].text())"
    )
    log_in(page, supervisor)
    page.goto(start := reverse("policies:paw", args=[unit.pk]))
    page.get_by_role("link", name="(PDF)").first.click()
    assert (
        page.get_by_alt_text("Page 1").evaluate("async img => (await img.decode(), img.naturalWidth)") > 1000
    )
    page.get_by_role("button", name="Save, send or print").click()
    check_page(page, "file-viewer")
    assert page.evaluate("window.shared").startswith("%PDF")
    page.get_by_role("link", name="Back").click()
    page.wait_for_url(f"**{start}")
