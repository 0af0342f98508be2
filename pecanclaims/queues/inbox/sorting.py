"""Sorting a stack's pages into forms, and saying what is wrong with each before anything is recorded."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import Q, QuerySet
from django.http import Http404

from pecanclaims.core.formats import day
from pecanclaims.core.models import Document, Signer, User
from pecanclaims.core.scans.models import ScannedPage
from pecanclaims.core.scans.reading import is_untouched
from pecanclaims.core.signing.paper import paper_form
from pecanclaims.core.signing.signed_copies import missing_sheets, sheets_in_words
from pecanclaims.core.signing.status import SigningStatus, signing_status
from pecanclaims.core.signing.versions import Change, changes_since

from .access import pages_for
from .models import Outcome, Page, Stack


@dataclass(frozen=True)
class Note:
    name: str
    detail: str
    changes: list[Change] = field(default_factory=list)


@dataclass
class Item:
    """One printed form, or with no `status`, a page that belongs to none."""

    # One for each sheet, in order.
    pages: list[Page]
    status: SigningStatus | None = None
    # Further copies of the same sheets.
    repeats: list[Page] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    can_record: bool = False
    # Whether it should stay in the inbox unless a person decides otherwise.
    needs_thought: bool = False
    missing: list[int] = field(default_factory=list)

    @property
    def key(self) -> str:
        return f"p{min(page.pk for page in self.every_page)}"

    @property
    def every_page(self) -> list[Page]:
        return [*self.pages, *self.repeats]

    @property
    def code(self) -> str:
        return self.pages[0].read.code

    @property
    def grower(self) -> str:
        return self.status.form.insured(self.status.record)[0] if self.status else ""

    @property
    def title(self) -> str:
        if not self.status:
            return str(self.pages[0])
        return f"{self.status.form.title}, {self.status.form.reference(self.status.record)}"

    @property
    def block(self) -> ScannedPage | None:
        """The sheet with the signature boxes."""
        return next((page.read for page in self.pages if page.read.ink), None)

    @property
    def may_be_a_sheet(self) -> bool:
        """Of a form that lacks one, with a code that could not be read."""
        return not (self.code or self.pages[0].read.is_blank)

    @property
    def lacks_ink(self) -> bool:
        """In the insured's box if they have yet to sign, and otherwise in every box that is open."""
        if not self.status or (self.missing and not self.block):
            return False
        awaited = [Signer.INSURED] if Signer.INSURED in self.status.missing else self.status.open_to
        return not any(map(self.inked, awaited))

    def inked(self, signer: Signer) -> bool | None:
        return self.block.ink.get(signer) if self.block else None


def waiting_pages(user: User) -> QuerySet[Page]:
    return pages_for(user).filter(outcome=Outcome.WAITING)


def sort_stack(user: User, stack: Stack) -> list[Item]:
    """Each grower's forms in the order in which they can be signed, then the loose pages."""
    waiting = waiting_pages(user).select_related("file", "scanned__document")
    pages = list(waiting.filter(stack=stack))
    groups: dict[object, list[Page]] = {}
    for page in pages:
        groups.setdefault(_copy_of(page), []).append(page)
    # A sheet that was missing may come in another day's mail.
    for page in waiting.exclude(stack=stack).filter(scanned__code__in={p.read.code for p in pages} - {""}):
        group = groups.get(_copy_of(page), [])
        if page.read.sheet in missing_sheets([each.read for each in group]):
            group.append(page)
    items = [_item(user, group) for group in groups.values()]
    earlier = _seen_elsewhere(user, stack, [page for group in groups.values() for page in group])
    spare = [item for item in items if item.may_be_a_sheet]
    for item in items:
        item.notes += _seen_before(item, earlier)
        item.can_record &= len(item.missing) <= len(spare)
    for item in spare:
        item.needs_thought = any(each.missing for each in items)
    return sorted(items, key=_order)


def _copy_of(page: Page) -> object:
    """The same for every sheet of one copy of a form."""
    document = page.read.document
    return (document.form, document.record_id, document.code, page.read.is_draft) if document else page.pk


def _order(item: Item) -> tuple[object, ...]:
    if not item.status:
        return True, item.pages[0].pk
    form, record = item.status.form, item.status.record
    scope = record.scope()
    return False, item.grower.casefold(), scope.policy_id, scope.claim_id or 0, not form.handwritten, form.key


def _item(user: User, pages: list[Page]) -> Item:
    # Of two copies of a sheet, the one with more signatures is meant, or else the later.
    best = {page.read.sheet or 0: page for page in sorted(pages, key=lambda page: page.read.inked_boxes)}
    item = Item([best[sheet] for sheet in sorted(best)])
    item.repeats = [page for page in pages if page not in item.pages]
    document = (item.block or item.pages[0].read).document
    item.status = _status(user, document) if document else None
    if item.pages[0].read.is_blank:
        item.notes.append(Note("Blank page", "Nothing is printed or written on it."))
    elif not (document and item.status):
        said = "It has no code that can be read. If it is a signed form, record it on that form’s own page."
        said = f"No form on record has its code, {item.code}." if item.code else said
        item.notes.append(Note("Not one of our forms", said))
    elif refusal := _why_not(item, item.status, document):
        item.notes.append(refusal)
    else:
        item.can_record, item.missing = True, missing_sheets([page.read for page in item.pages])
        item.notes += _faults(item, item.status, document)
        item.needs_thought = bool(item.notes)
    return item


def _status(user: User, document: Document) -> SigningStatus | None:
    try:
        form = paper_form(document.form)
        return signing_status(form, form.get(user, document.record_id))
    except Http404:
        return None


def _why_not(item: Item, status: SigningStatus, document: Document) -> Note | None:
    if not status.blocks:
        return Note("Nothing to sign", "This form takes no signature.")
    if document.printed["mark"]:
        return Note(
            "Draft", "This copy says that it is not for signature. Print the form again and have that signed."
        )
    if status.retired:
        return Note("Outdated", status.retired)
    if not status.is_current(document):
        said = "The form has changed since this copy was printed. Have a new one signed."
        return Note("Outdated", said, changes_since(document, status))
    if status.frozen or all(signature for _, signature in status.blocks):
        return Note("Already signed", "This form takes no more signatures.")
    if status.holds:
        item.needs_thought = True
        return Note("Cannot be signed now", " ".join(hold.reason for hold in status.holds))
    if status.valid and not any(item.inked(signer) is not False for signer in status.open_to):
        signed = next(iter(status.valid.values()))
        said = f"The {signed.signer} signed on {day(signed.signed_on)}, and this copy adds no signature."
        return Note("Already signed", said)
    if item.lacks_ink and item.block and is_untouched(item.block):
        return Note("Not signed", "This is the form as it was printed, and nobody has signed it.")
    return None


def _faults(item: Item, status: SigningStatus, document: Document) -> Iterator[Note]:
    if item.missing:
        hint = (
            "" if "layout" in document.printed else " On this older printing only the first sheet has a code."
        )
        yield Note("Missing sheet", f"{sheets_in_words(item.missing)} missing, so the form waits here.{hint}")
    if item.lacks_ink:
        whose = "the insured’s box" if Signer.INSURED in status.missing else "a box that is still open"
        yield Note("Not signed", f"No ink was found in {whose}. An unsigned form cannot be recorded.")


def _seen_elsewhere(user: User, stack: Stack, pages: list[Page]) -> list[Page]:
    """The same pictures, and other pictures of the same sheets, that are not waiting in this stack."""
    borrowed = [page.pk for page in pages if page.stack_id != stack.pk]
    here = Page.objects.filter(Q(stack=stack) | Q(pk__in=borrowed), outcome=Outcome.WAITING)
    same = Q(scanned__fingerprint__in=here.values("scanned__fingerprint")) | Q(
        scanned__code__in={page.read.code for page in pages} - {""}
    )
    others = pages_for(user).filter(same).exclude(pk__in=here).select_related("scanned", "stack")
    return list(others.defer("scanned__picture", "scanned__entries"))


def _seen_before(item: Item, earlier: list[Page]) -> Iterator[Note]:
    for page in item.repeats:
        yield Note("Seen before", f"{page} is a second copy of sheet {page.read.sheet}, and is not used.")
    sheets = {(page.read.code, page.read.sheet) for page in item.pages if page.read.code}
    pictures = {page.read.fingerprint for page in item.pages}
    for other in reversed(earlier):
        is_same = other.read.fingerprint in pictures
        if is_same or (other.outcome == Outcome.RECORDED and (other.read.code, other.read.sheet) in sheets):
            what = "This same page" if is_same else "Another scan of this form"
            fate = "is waiting" if other.outcome == Outcome.WAITING else f"was {other.get_outcome_display()}"
            yield Note(
                "Seen before",
                f"{what} came on {day(other.stack.added_at)} in {str(other.stack).lower()}, and {fate}.",
            )
            return
