"""The POST of release 0.1.0's tally page, which programs and browsers may still send."""

import json
from typing import Any

from django.core.exceptions import ObjectDoesNotExist, PermissionDenied, ValidationError
from django.http import HttpResponse, JsonResponse

from pecanclaims.core.access import Request
from pecanclaims.core.parsing import tidy

from ..access import READ_ONLY
from ..forms.stands import EntryForm
from ..orchard.services import apply_entry, hand_over_entry
from .tally_state import Home, tally_state

MOST_ENTRIES = 100


def receive_keystrokes(request: Request, home: Home) -> HttpResponse:
    """Gives the trees that they touched. With `?hand_over`, one that cannot be applied is held."""
    if request.user.is_administrator:
        raise PermissionDenied(READ_ONLY)
    if not (forms := _forms(request.body)):
        return JsonResponse({"error": f"Send from 1 to {MOST_ENTRIES} entries."}, status=400)
    errors = [_why_refused(request, home, form) for form in forms]
    uids = [form.cleaned_data["uid"] for form in forms if "uid" in form.cleaned_data]
    return JsonResponse(tally_state(request, home, uid__in=uids) | {"errors": errors})


def _forms(body: bytes) -> list[EntryForm]:
    try:
        sent: Any = json.loads(body)
    except (ValueError, RecursionError):
        return []
    if not isinstance(sent, list) or len(sent) > MOST_ENTRIES or not all(isinstance(e, dict) for e in sent):
        return []
    return [EntryForm({name: str(value) for name, value in e.items() if value is not None}) for e in sent]


def _why_refused(request: Request, home: Home, form: EntryForm) -> str:
    if not form.is_valid():
        return " ".join(str(message) for messages in form.errors.values() for message in messages)
    try:
        if "hand_over" in request.GET:
            refusal = tidy(form.data.get("error", ""))[:500]
            hand_over_entry(actor=request.user, home=home, refusal=refusal, **form.cleaned_data)
        else:
            apply_entry(actor=request.user, home=home, **form.cleaned_data)
    except ValidationError as error:
        return " ".join(error.messages)
    except ObjectDoesNotExist:
        return "Someone removed this in the meantime."
    return ""
