"""What a claim's three certification pages have in common."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.urls import reverse

from appraisals.access import LOCKS
from appraisals.models import Claim
from pecanclaims.core.access import Request
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.pages import form_page, posted

from ..access import LIVE
from ..models import IssuedForm
from ..selectors import CertificationState, replanting_state, set_out_state


def url_of(route: str, claim: Claim) -> str:
    return reverse(f"certifications:{route}", args=[claim.number])


def frame(request: Request, state: CertificationState, *, open_until_frozen: bool = False) -> dict[str, Any]:
    """The three states, for the tabs, and whether this user can act on the page."""
    claim = state.claim
    is_open = claim.is_editable if open_until_frozen else claim.status in LIVE
    return {
        "claim": claim,
        "certification": state,
        "set_out": set_out_state(claim, state),
        "replanting": replanting_state(claim, state),
        "locked": "" if is_open else LOCKS[claim.status],
        "can_act": is_open and not request.user.is_administrator,
    }


def withdrawal_page(
    request: Request, issued: IssuedForm, service: Callable[..., None], route: str
) -> HttpResponse:
    form, back = ReasonForm(**posted(request)), url_of(route, issued.claim)

    def save(version: int | None) -> str:
        service(actor=request.user, certification=issued, version=version, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title=f"Withdraw the {issued._meta.verbose_name}",
        intro="It stays on record, marked void, and no signature on it counts. You can then issue a new one.",
        record=issued,
        done="The form is withdrawn.",
        button="Withdraw the form",
        danger=True,
        claim=issued.claim,
        back=back,
    )
