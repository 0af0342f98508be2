"""The product's routes, and pages that fail in each way that a server can."""

from django import forms
from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.urls import path

from pecanclaims import urls
from pecanclaims.core.files import store
from pecanclaims.core.models import Company
from pecanclaims.core.pages import form_page, posted

handler500 = urls.handler500


class NoteForm(forms.Form):
    text = forms.CharField(widget=forms.Textarea)


def note(request):
    form = NoteForm(**posted(request))

    def save(version):
        text = form.cleaned_data["text"]
        store(text.encode(), name="note.txt", content_type="text/plain")
        Company.objects.update(address=text)
        return "/note/"

    return form_page(request, form, save, title="Note")


def fail(request, how):
    errors = {"database": OperationalError, "role": PermissionDenied}
    raise errors.get(how, ValueError)("Only for I. M. Insured.")


urlpatterns = [path("note/", note), path("fail/<how>/", fail), *urls.urlpatterns]
