"""Sending scans, watching them be read, and confirming what they are."""

from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.views.decorators.http import require_POST

from pecanclaims.core.access import Request, only
from pecanclaims.core.files import download, read
from pecanclaims.core.models import Role, StoredFile
from pecanclaims.core.pages import came_from, posted
from pecanclaims.core.pictures import as_jpeg
from pecanclaims.core.scans.services import as_upload, upright

from . import services
from .access import get_stack, own_stacks, pages_for
from .confirming import Confirmation
from .forms import ATTACH, LEAVE_OUT, RECORD, ItemForm, ReceivedForm, UploadForm
from .models import Outcome, Stack
from .sorting import sort_stack, waiting_pages

# One request reads for this long, and then reports how far it got.
READING_SECONDS = 2
RECENT = 10
DONE = {RECORD: "Recorded {} form{}.", ATTACH: "Attached {} document{}.", LEAVE_OUT: "Left out {} item{}."}


@only(Role.ADJUSTER, Role.SUPERVISOR)
def start(request: Request, pk: int | None = None) -> HttpResponse:
    """With `pk`, the files are added to that stack."""
    user, form = request.user, UploadForm(**posted(request))
    begun = get_object_or_404(own_stacks(user), pk=pk) if pk else None
    if form.is_valid():
        return _read(request, services.add_scans(actor=user, files=form.cleaned_data["files"], stack=begun))
    if form.is_bound and _is_script(request):
        return JsonResponse({"error": " ".join(map(str, form.errors["files"]))}, status=400)
    mine = Q(pages__in=waiting_pages(user))
    stacks = Stack.objects.annotate(waiting=Count("pages", filter=mine))
    page = {
        "title": f"Add to {str(begun).lower()}" if begun else "Inbox",
        "form": form,
        "stack": begun,
        "next": came_from(request),
        "waiting": stacks.filter(pk__in=waiting_pages(user).values("stack"))
        .select_related("owner")
        .order_by("pk"),
        "recent": own_stacks(user).exclude(pk__in=waiting_pages(user).values("stack")).reverse()[:RECENT],
    }
    return render(request, "inbox/start.html", page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
@require_POST
def read_on(request: Request, pk: int) -> HttpResponse:
    return _read(request, get_stack(request.user, pk))


@only(Role.ADJUSTER, Role.SUPERVISOR)
def confirm(request: Request, pk: int) -> HttpResponse:
    user, stack = request.user, get_stack(request.user, pk)
    page = {"title": str(stack), "crumbs": [("Inbox", reverse("inbox:start"))], "stack": stack}
    page["next"] = came_from(request)
    progress = _progress(stack)
    if progress["read"] < progress["pages"]:
        return render(request, "inbox/reading.html", page | progress)
    data = request.POST if request.method == "POST" else None
    items = sort_stack(user, stack)
    forms = [ItemForm(item, user, items, data) for item in items]
    received = ReceivedForm(data, initial={"received_on": timezone.localdate(stack.added_at)})
    if received.is_valid():
        press = Confirmation(user, forms, received.cleaned_data["received_on"])
        press.run()
        if told := [
            text.format(n, pluralize(n)) for action, text in DONE.items() if (n := press.done[action])
        ]:
            messages.success(request, " ".join(told))
        if not press.refused:
            if count := sum(len(form.item.every_page) for form in press.left):
                messages.info(request, f"{count} page{pluralize(count, ' stays,s stay')} in the inbox.")
            return redirect(came_from(request) or reverse("inbox:start"))
        forms = press.left
    is_own = own_stacks(user).filter(pk=pk).exists()
    others = stack.pages.filter(outcome=Outcome.WAITING).exclude(pk__in=pages_for(user))
    page |= {
        "received": received,
        "forms": forms,
        "claims": sorted({item.status.claim.number for item in items if item.status and item.status.claim}),
        "files": StoredFile.objects.filter(pk__in=stack.pages.values("file")).order_by("pk")
        if is_own
        else [],
        "not_yours": others.select_related("file") if is_own else [],
    }
    return render(request, "inbox/stack.html", page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def picture(request: Request, pk: int) -> HttpResponse:
    page = get_object_or_404(pages_for(request.user).exclude(scanned=None), pk=pk)
    jpeg = as_jpeg(upright(as_upload(page.file), page.read))
    return download(jpeg, name=f"page-{page.number}.jpg", content_type="image/jpeg", attach=False)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def original(request: Request, pk: int, file_pk: int) -> HttpResponse:
    stack = get_object_or_404(own_stacks(request.user), pk=pk)
    file = get_object_or_404(StoredFile.objects.filter(pk__in=stack.pages.values("file")), pk=file_pk)
    return download(read(file), name=file.name, content_type=file.content_type)


def _is_script(request: Request) -> bool:
    return request.headers.get("Accept") == "application/json"


def _progress(stack: Stack) -> dict[str, int]:
    return stack.pages.aggregate(pages=Count("pk"), read=Count("scanned"))


def _read(request: Request, stack: Stack) -> HttpResponse:
    services.read_stack(stack=stack, seconds=READING_SECONDS)
    then = f"?{urlencode({'next': back})}" if (back := came_from(request)) else ""
    url = stack.get_absolute_url() + then
    if not _is_script(request):
        return redirect(url)
    return JsonResponse(
        {**_progress(stack), "more": reverse("inbox:read", args=[stack.pk]) + then, "url": url}
    )
