import pytest

from pecanclaims.core.models import Company
from tests.browser.helpers import check_page, log_in
from tests.operations.test_errors import full_disk

pytestmark = pytest.mark.slow


@pytest.mark.urls("tests.operations.urls")
def test_a_form_that_met_a_full_disk_is_saved_with_one_click_later(page, adjuster):
    log_in(page, adjuster)
    page.goto("/no-such-page/")
    check_page(page, "not-found")
    page.goto("/note/")
    page.fill("[name=text]", 'Two lines,\n"quoted" & <kept>')
    with full_disk(), page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    check_page(page, "disk-full")
    with page.expect_navigation():
        page.get_by_role("button", name="Send it again").click()
    assert Company.current().address.splitlines() == ["Two lines,", '"quoted" & <kept>']
