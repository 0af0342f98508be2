"""Keeping a form that outlived its log-in, for the user it was drawn for and nobody else."""

import datetime
import re
from urllib.parse import urlencode

from django.core import signing
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme

from ..models import UnsentFile, UnsentForm, User

# As released: another value would lose what is typed on pages that are open.
SALT = "pecanclaims.core.accounts.unsent"

# Hidden fields: who a page was drawn for, and which kept form a request stands for.
MARK, RESEND = "drawn_for", "unsent_form"
KEPT_FOR = datetime.timedelta(days=14)
MARK_LASTS = datetime.timedelta(days=60)
# What a page's own machinery sends: guards, a formset's counts, and a script's JSON.
HIDDEN_NAME = re.compile(rf"{MARK}|once|version|.*_FORMS")
HIDDEN_VALUE = re.compile(r"\[[{\]]")
MAX_FORMS = 10
MAX_FILE_BYTES = 100 * 2**20


def mark_for(user: User, title: str) -> str:
    return signing.dumps([user.pk, title], salt=SALT)


def read_mark(mark: str) -> tuple[User | None, str]:
    """The user and the page's title. Nobody, unless we made the mark and its user is still active."""
    try:
        pk, title = signing.loads(mark, salt=SALT, max_age=MARK_LASTS)
    except signing.BadSignature:
        return None, ""
    return User.objects.filter(pk=pk, is_active=True).first(), title


def waiting_for(user: User) -> QuerySet[UnsentForm]:
    return user.unsent_forms.filter(at__gt=timezone.now() - KEPT_FOR)


def forget_old() -> int:
    _, deleted = UnsentForm.objects.filter(at__lte=timezone.now() - KEPT_FOR).delete()
    return deleted.get(UnsentForm._meta.label, 0)


def keep(request: HttpRequest) -> UnsentForm | None:
    """None when the request is not one of our own pages' forms. Passwords are left out."""
    owner, title = read_mark(request.POST.get(MARK, ""))
    url = request.get_full_path()
    if not (owner and _is_from_this_site(request) and url_has_allowed_host_and_scheme(url, None)):
        return None
    values = [(name, sent) for name, sent in request.POST.lists() if not _is_secret(name)]
    files = [(field, file) for field, sent in request.FILES.lists() for file in sent]
    too_large = sum(file.size or 0 for _, file in files) > MAX_FILE_BYTES
    body = urlencode(values, doseq=True)
    with transaction.atomic():
        owner.unsent_forms.filter(url=url, body=body).delete()
        form = owner.unsent_forms.create(title=title, url=url, body=body, files_dropped=too_large)
        for field, file in [] if too_large else files:
            UnsentFile.objects.create(form=form, field=field, name=file.name or "", data=file.read())
        surplus = list(owner.unsent_forms.values_list("pk", flat=True)[MAX_FORMS:])
        owner.unsent_forms.filter(pk__in=surplus).delete()
    return form


def restore(request: HttpRequest, user: User) -> UnsentForm | None:
    """Fills the request with the kept form that it names, if that is this user's and for this address."""
    named = request.POST[RESEND]
    form = next((form for form in waiting_for(user) if str(form.pk) == named), None)
    if not form or form.url != request.get_full_path():
        return None
    request.POST = QueryDict(form.body)
    for file in form.files.all():
        request.FILES.appendlist(file.field, SimpleUploadedFile(file.name, bytes(file.data)))
    return form


def typed(form: UnsentForm) -> list[tuple[str, str]]:
    """The entries, for the author to recognize or copy."""
    return [
        (re.sub("[_-]", " ", name).capitalize(), text)
        for name, sent in QueryDict(form.body).lists()
        if (text := ", ".join(sent)) and not HIDDEN_NAME.fullmatch(name) and not HIDDEN_VALUE.match(text)
    ]


def _is_secret(name: str) -> bool:
    return "password" in name or name == "csrfmiddlewaretoken"


def _is_from_this_site(request: HttpRequest) -> bool:
    origin = request.headers.get("Origin")
    return origin is None or origin.partition("://")[2] == request.get_host()
