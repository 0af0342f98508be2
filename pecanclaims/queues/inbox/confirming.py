"""One press of Record. Each form is saved by itself, so one that is refused holds up no other."""

import datetime
from collections import Counter
from functools import lru_cache, partial

from django.core.exceptions import PermissionDenied, ValidationError

from pecanclaims.core.errors import by_field
from pecanclaims.core.models import User
from pecanclaims.core.scans.services import as_upload, excerpt
from pecanclaims.core.uploads import Upload

from . import services
from .forms import ATTACH, LATER, LEAVE_OUT, NOW, RECORD, Carried, ItemForm
from .models import Page


class Confirmation:
    def __init__(self, user: User, forms: list[ItemForm], received_on: datetime.date) -> None:
        self.user, self.forms, self.received_on = user, forms, received_on
        # How many items each action was done to, and the forms of those that still wait.
        self.done: Counter[str] = Counter()
        self.left = list(forms)
        self.refused = False
        self._carried: Carried = {}
        self._load = lru_cache(maxsize=2)(as_upload)

    def run(self) -> None:
        for form in self.forms:
            action = form.chosen
            if action not in (RECORD, ATTACH, LEAVE_OUT):
                self.refused |= not action and bool(form.errors)
                continue
            sheets = [each for each in self.forms if each.chosen == form.item.key]
            try:
                is_done = self._act(form, action, [page for each in sheets for page in each.item.pages])
            except services.AlreadyDone:
                is_done, action = True, LATER
            except PermissionDenied as error:
                is_done = False
                form.add_error(None, str(error))
            except ValidationError as error:
                is_done = False
                for name, sentences in by_field(error).items():
                    form.add_error(name if name in form.fields else None, ValidationError(sentences))
            if is_done:
                self.done[action] += 1
                self.left = [each for each in self.left if each is not form and each not in sheets]
            self.refused |= not is_done

    def _act(self, form: ItemForm, action: str, added: list[Page]) -> bool:
        item, user = form.item, self.user
        pages = [*item.every_page, *added]
        if action == LEAVE_OUT:
            services.leave_out(actor=user, pages=pages, received_on=self.received_on)
            return True
        if action == ATTACH:
            if claim := form.claim_to_attach():
                title = f"{item.title}, copy {item.code}" if item.status else f"Scanned page: {item.title}"
                file = self._excerpt([*item.pages, *added]).store()
                services.attach_pages(
                    actor=user, claim=claim, pages=pages, title=title, file=file, received_on=self.received_on
                )
            return bool(claim)
        assert item.status
        form.carry_dates(self._carried)
        questions = form.questions
        if (questions and not questions.is_valid()) or form.errors:
            return False
        services.record_form(
            actor=user,
            status=item.status,
            pages=pages,
            code=item.code,
            scan=self._excerpt([*item.pages, *added]),
            received_on=self.received_on,
            dates=form.dates,
            name=form.cleaned_data.get("name", ""),
            sign_now=form.cleaned_data.get("adjuster") == NOW,
            save_answers=partial(questions.save_beside, user, form.version) if questions else None,
            ink_seen=form.cleaned_data["ink_seen"],
            sheets_seen=bool(added),
        )
        return True

    def _excerpt(self, pages: list[Page]) -> Upload:
        return excerpt([(page.file, page.read) for page in pages], self._load)
