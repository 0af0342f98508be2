"""The page on which people manage their tokens."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.pages import AfterCommit, form_page, posted

from . import services
from .access import tokens_for
from .forms import TokenForm


def tokens(request: Request) -> HttpResponse:
    form = TokenForm(**posted(request))

    def save(_version: int | None) -> AfterCommit:
        page = {
            "title": "Your new token",
            "secret": services.create_token(actor=request.user, **form.cleaned_data),
        }
        # Shown in this reply and not after a redirect, so that the secret is never stored.
        return AfterCommit(request.path, lambda: render(request, "api/new_token.html", page))

    return form_page(
        request,
        form,
        save,
        title="API tokens",
        template="api/tokens.html",
        button="Make the token",
        tokens=tokens_for(request.user),
    )


def revoke(request: Request, pk: int) -> HttpResponse:
    token, back = get_object_or_404(tokens_for(request.user), pk=pk), reverse("api_tokens:list")

    def save(version: int | None) -> str:
        services.revoke_token(actor=request.user, token=token, version=version)
        return back

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        record=token,
        title=f"Revoke {token}",
        intro="Whatever uses this token stops working at once. This cannot be undone.",
        button="Revoke",
        danger=True,
        done="The token is revoked.",
        back=back,
    )
