"""Run by scripts/try-browsers. The imported tests run here as they do in Chromium."""

# ruff: noqa: F401
from tests.browser.orchard.test_faults import (
    test_a_captive_portal_or_a_failing_server_is_not_taken_for_a_receipt,
    test_an_expired_login_is_named_and_loses_nothing,
)
from tests.browser.orchard.test_tally import (
    test_a_stand_is_tallied_undone_corrected_and_photographed_with_no_signal,
)
from tests.browser.test_signing import test_an_insured_certifies_by_link_on_a_phone
from tests.browser.test_whole_claim import (
    test_the_handbook_s_claim_goes_from_an_empty_installation_to_its_signed_pdfs,
)
from tests.trials.engines.page import eventually
from tests.trials.engines.watching import errors


def test_the_trial_notices_a_script_error_and_a_breach_of_the_security_policy(page):
    page.goto("/login/")
    page.run("""document.body.append(Object.assign(document.createElement("script"), {text: "1"}))""")
    eventually(lambda: "script-src" in str(errors(page)), "the breach")
    # As a plain script, this module is a syntax error.
    page.run("""const src = "/static/core/viewer.js";
        document.body.append(Object.assign(document.createElement("script"), {src}))""")
    eventually(lambda: "SyntaxError" in str(errors(page)), "the error")
    page.run("localStorage.clear()")
