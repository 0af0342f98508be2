"""The administrator's page for trying the mail server and seeing what it did not take."""

from django import forms
from django.contrib import messages
from django.core.mail import send_mail
from django.http import HttpResponse
from django.urls import reverse

from ..access import Request, only
from ..accounts.links import can_email
from ..errors import Refused
from ..models import Role
from ..pages import AfterCommit, form_page, posted
from .models import MailFailure


class MailTestForm(forms.Form):
    email = forms.EmailField(label="Send a test message to", max_length=254)


@only(Role.ADMINISTRATOR)
def mail(request: Request) -> HttpResponse:
    form = MailTestForm(initial={"email": request.user.email}, **posted(request))

    def send() -> None:
        to = form.cleaned_data["email"]
        try:
            send_mail("Test message from Pecan Claims", f"{request.user} asked for this test.", None, [to])
        except OSError as error:
            messages.error(request, f"The message was not sent. {error}")
        else:
            messages.success(request, f"The mail server took the message for {to}.")

    def save(_version: int | None) -> AfterCommit:
        if not can_email():
            raise Refused("No mail server is set. Set PECANCLAIMS_SMTP_URL and restart the app.")
        return AfterCommit(request.path, send)

    return form_page(
        request,
        form,
        save,
        title="Email",
        template="operations/mail.html",
        button="Send the test",
        crumbs=[("Settings", reverse("accounts:settings"))],
        failures=MailFailure.objects.order_by("-pk")[:50],
    )
