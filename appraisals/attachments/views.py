"""A claim's or a policy's documents."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from appraisals.access import get_claim
from appraisals.models import Claim
from pecanclaims.core.access import Request
from pecanclaims.core.files import download, read
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.pages import came_from, form_page, posted
from pecanclaims.core.uploads import show
from policies.access import get_policy
from policies.models import Policy
from policies.views.navigation import policy_context

from . import services
from .forms import AttachmentForm
from .models import Attachment
from .selectors import attachments_for, attachments_of


def of_claim(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    read_only = request.user.is_administrator
    if read_only and request.method == "POST":
        raise PermissionDenied
    listed = attachments_of(request.user, claim)
    return _page(request, claim, listed, template="attachments/claim.html", claim=claim, read_only=read_only)


def of_policy(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    listed = attachments_for(request.user).filter(policy=policy)
    return _page(request, policy, listed, template="attachments/policy.html", **policy_context(policy))


def _page(request: Request, to: Claim | Policy, listed: Iterable[Attachment], **page: Any) -> HttpResponse:
    form = AttachmentForm(**posted(request))

    def save(_version: int | None) -> str:
        upload, title = form.cleaned_data["file"], form.cleaned_data["title"]
        services.attach(actor=request.user, to=to, title=title or upload.name[:200], file=upload.store())
        return request.path

    return form_page(
        request, form, save, title="Documents", done="The document is attached.", attachments=listed, **page
    )


def file(request: Request, pk: int) -> HttpResponse:
    stored = get_object_or_404(attachments_for(request.user), pk=pk).file
    if "original" in request.GET:
        return download(read(stored), name=stored.name, content_type=stored.content_type)
    return show(stored)


def remove(request: Request, pk: int) -> HttpResponse:
    attachment = get_object_or_404(attachments_for(request.user), pk=pk)
    form = ReasonForm(**posted(request))
    back = came_from(request) or reverse("attachments:policy", args=[attachment.policy_id])

    def save(version: int | None) -> str:
        services.remove_attachment(
            actor=request.user, attachment=attachment, version=version, **form.cleaned_data
        )
        return back

    return form_page(
        request,
        form,
        save,
        title="Remove this document?",
        intro=f"{attachment}. The history keeps a record of it.",
        record=attachment,
        button="Remove",
        danger=True,
        back=back,
    )
