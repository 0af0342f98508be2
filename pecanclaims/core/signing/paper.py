"""What an app must say about a form for core to print it and take its signatures."""

import base64
import datetime
import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Generic, TypeVar

from django.http import Http404

from ..errors import Blocker
from ..models import Document, Record, Signer, User
from . import first_release
from .facts import pick, without_empty
from .questions import Questions
from .stored import StoredSignatures

R = TypeVar("R", bound=Record)
# Everything a form shows, already formatted: only text, numbers, booleans, lists and dicts.
Content = dict[str, Any]
FindHolds = Callable[[], list[Blocker]]
BOTH = (Signer.INSURED, Signer.ADJUSTER)


class PaperForm(ABC, Generic[R]):
    key: str
    title: str
    template: str
    model: type[R]
    # The form's own `Statement.Topic`, printed with the certification statement.
    statement = ""
    # Item numbers of the signature blocks.
    signature_items: dict[Signer, str] = {}
    # Keys of the content and its facts that are filled in by hand: signed, but not part of the version code.
    handwritten: tuple[str, ...] = ()
    has_blank = True
    # The key of another of the claim's forms, which the insured must have signed before this one.
    follows = ""

    @abstractmethod
    def get(self, user: User, pk: int) -> R:
        """The record, or a 404 if this user may not see it."""

    @abstractmethod
    def content(self, record: R, *, blank: bool = False) -> Content:
        """Must not depend on the date or the viewer. A true `estimate` marks every page as one.

        Signatures bind its `facts` (see that module) or, if it gives none, all of it.
        """

    @abstractmethod
    def page_url(self, record: R) -> str:
        """Where staff work on this form."""

    @abstractmethod
    def reference(self, record: R) -> str:
        """The claim or unit number, for page footers and file names."""

    @abstractmethod
    def lock(self, record: R, actor: User | None) -> None:
        """Takes the record's lock, and refuses if `actor` (None: the insured) may not sign it now."""

    def claim_of(self, record: R) -> Any:
        """The claim that the record belongs to. None for a form of a policy or a unit."""
        return None

    def prefetch(self, record: R) -> None:
        """Reads ahead for a page that has nothing to write: the record will not see later changes."""
        return

    def stored_signatures(self, record: R) -> StoredSignatures:
        """A form may give those that were prefetched."""
        return StoredSignatures(form=self.key, record_id=record.pk)

    def signers(self, record: R) -> tuple[Signer, ...]:
        """Who has a signature block, in the order they sign."""
        return BOTH

    def required_signers(self, record: R) -> tuple[Signer, ...]:
        return self.signers(record)

    def instructions(self, record: R) -> dict[str, str]:
        """For the template, about filling in and returning the form. Read only when it is printed."""
        return {}

    def holds(self, record: R) -> list[Blocker]:
        """Why nobody may sign yet. While there is any, the form prints as a draft."""
        return []

    def read(self, record: R) -> tuple[Content, FindHolds]:
        """The content, and a way to ask for the holds. A form may draw both from one reading."""
        return self.content(record), partial(self.holds, record)

    def insured(self, record: R) -> tuple[str, str]:
        """The insured's name and email address, to offer on signing pages."""
        return "", ""

    def retired(self, record: R) -> str:
        """Why this form is out of use for good, if it is. Nobody can then sign it."""
        return ""

    def is_void(self, record: R) -> bool:
        """Asked of a retired form, which may still be the record of how its claim ended."""
        return True

    def of_claim(self, claim: Any) -> Iterable[R]:
        """The claim's records that have this form, so that the insured can sign them in one sitting."""
        return ()

    def is_prepared(self, record: R) -> bool:
        """Whether the insured could sign but for the form that this one `follows`."""
        return False

    def content_as_prepared(self, record: R) -> Content:
        """What it will show once that form is signed with the answers that this one was prepared on."""
        return self.content(record)

    def is_as_prepared(self, record: R) -> bool:
        """Whether that form was signed with the answers that this one was prepared on."""
        return False

    def in_plain_words(self, content: Content) -> list[str]:
        """What the insured is agreeing to, shown above the form when they sign on a screen."""
        return []

    def questions(self, record: R, *, guided: bool, data: Any = None) -> Questions | None:
        """The items that the insured fills in: `guided` for the insured, else to copy from paper."""
        return None

    def is_answered(self, record: R) -> bool:
        return True

    def check_signing(self, record: R, signer: Signer, signed_on: datetime.date) -> None:
        """Refuses a signature that contradicts the form's own entries."""
        return

    def signature_withdrawn(self, record: R, signer: Signer, actor: User) -> None:
        """Undoes what `signed` did, in the withdrawal's transaction."""
        return

    def signed(self, record: R, signer: Signer, actor: User | str) -> None:
        """What follows from a signature, in its transaction."""
        return


FORMS: dict[str, PaperForm[Any]] = {}
F = TypeVar("F", bound=PaperForm[Any])


def register(form: F) -> F:
    FORMS[form.key] = form
    return form


def paper_form(key: str) -> PaperForm[Any]:
    if key not in FORMS:
        raise Http404
    return FORMS[key]


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def read_code(typed: str) -> str:
    """A version code as a person copies it: any case, any spacing, and 0, 1 or 8 for O, I or B."""
    letters = "".join(filter(str.isalnum, typed)).upper().translate(str.maketrans("018", "OIB"))
    return f"{letters[:4]}-{letters[4:]}"


def version_code(form: PaperForm[R], record: R, content: Content) -> str:
    """Eight characters that change whenever the printed facts do. Base 32 has no 0, 1 or 8."""
    facts = without_empty(content["facts"]) if "facts" in content else content
    issued = {name: value for name, value in facts.items() if name not in form.handwritten}
    code = base64.b32encode(bytes.fromhex(digest([form.key, record.pk, issued]))).decode()
    return f"{code[:4]}-{code[4:8]}"


def facts_to_compare(
    form: str, then: Content, now: Content, *, ignore: tuple[str, ...] = ()
) -> tuple[Content, Content]:
    """The facts that an earlier printing of a form covered: as they were, and as they are in `now`."""
    if "facts" in now:
        covered = then.get("facts") or first_release.facts_of(form, then)
        then, now = without_empty(covered), without_empty(pick(now["facts"], *covered))
    then, now = ({name: each[name] for name in each if name not in ignore} for each in (then, now))
    return then, now


def same_facts(document: Document, now: Content, *, ignore: tuple[str, ...] = ()) -> bool:
    then, now = facts_to_compare(document.form, document.printed["content"], now, ignore=ignore)
    return then == now
