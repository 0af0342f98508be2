"""Keeps names that a release offered working after they move or go. Each use gives a DeprecationWarning.

The product itself uses none of them.
"""

import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import ContextDecorator, nullcontext
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# Old name: new name. A package takes its modules along.
MODULES = {
    "appraisals.orchard.arrivals": "appraisals.orchard.incoming",
    "appraisals.orchard.wording": "appraisals.orchard.descriptions",
    "pecanclaims.core.accounts.ties": "pecanclaims.core.accounts.hooks",
    "pecanclaims.core.signing.press": "pecanclaims.core.signing.renderer",
    "pecanclaims.core.signing.views.finding": "pecanclaims.core.signing.views.lookups",
    "pecanclaims.demo.entering": "pecanclaims.demo.records",
    "pecanclaims.demo.filling": "pecanclaims.demo.load",
    "pecanclaims.demo.walking": "pecanclaims.demo.progress",
    "pecanclaims.imports.kinds.finding": "pecanclaims.imports.kinds.lookups",
    "pecanclaims.queues.deadlines": "pecanclaims.workflow.deadlines",
    "pecanclaims.workflow.accounts": "pecanclaims.account_hooks",
    "pecanclaims.workflow.api": "pecanclaims.api",
    "pecanclaims.workflow.demo": "pecanclaims.demo",
    "pecanclaims.workflow.exports": "pecanclaims.exports",
    "pecanclaims.workflow.holds": "pecanclaims.workflow.signing_blockers",
    "pecanclaims.workflow.imports": "pecanclaims.imports",
    "pecanclaims.workflow.management.commands.demo": "pecanclaims.demo.management.commands.demo",
    "pecanclaims.workflow.management.commands.export_claim": (
        "pecanclaims.exports.management.commands.export_claim"
    ),
    "pecanclaims.workflow.management.commands.import_file": (
        "pecanclaims.imports.management.commands.import_file"
    ),
    "pecanclaims.workflow.management.commands.prune": "pecanclaims.api.management.commands.prune",
    "pecanclaims.workflow.payments.filters": "pecanclaims.queues.payments.filters",
    "pecanclaims.workflow.payments.forms": "pecanclaims.queues.payments.forms",
    "pecanclaims.workflow.payments.urls": "pecanclaims.queues.payments.urls",
    "pecanclaims.workflow.payments.views": "pecanclaims.queues.payments.views",
    "pecanclaims.workflow.queues": "pecanclaims.queues",
    "pecanclaims.workflow.selectors.gauge": "pecanclaims.workflow.summaries.gauge",
    "pecanclaims.workflow.selectors.overview": "pecanclaims.workflow.summaries.overview",
    "pecanclaims.workflow.selectors.printing": "pecanclaims.workflow.summaries.printing",
    "pecanclaims.workflow.selectors.review_page": "pecanclaims.workflow.summaries.review_page",
    "pecanclaims.workflow.selectors.reviewing": "pecanclaims.workflow.submissions",
    "pecanclaims.workflow.selectors.signing_round": "pecanclaims.workflow.summaries.signing_round",
    "pecanclaims.workflow.selectors.why": "pecanclaims.workflow.summaries.why",
}

# By module, under its new name if it has one; it may be gone. A text is a new name in the same module, or
# "module:name". Anything else is the stand-in itself.
NAMES: dict[str, dict[str, Any]] = {
    "appraisals.orchard.entries": {"About": "EvidenceEntry", "Made": "BaseEntry"},
    "appraisals.orchard.forms": {"ManyFilesInput": "SeveralFiles"},
    "appraisals.orchard.incoming": {"Arrival": "IncomingEntry", "Identified": "RawEntry"},
    "appraisals.orchard.listing": {"Kept": "EntryRows", "Listed": "EntryRow"},
    "appraisals.orchard.models": {"Carrier": "OfflineClaim"},
    "appraisals.orchard.models.entries": {"Carrier": "OfflineClaim"},
    "appraisals.services": {"apply_entry": "appraisals.orchard.services:apply_entry"},
    "appraisals.services.tally": {"apply_entry": "appraisals.orchard.services:apply_entry"},
    "appraisals.views.tally": {"MOST_ENTRIES": "appraisals.views.keystrokes:MOST_ENTRIES"},
    "certifications.reminders": {"Occasion": "DueReminder"},
    "pecanclaims.account_hooks": {"AccountTies": "Hooks"},
    "pecanclaims.core.accounts.hooks": {"Ties": "AccountHooks", "ties": "account_hooks"},
    "pecanclaims.core.addresses": {
        "address": lambda route, *args: resolve_name("django.urls:reverse")(route, args=args)
    },
    "pecanclaims.core.prepared": {
        "LARGEST_ID": 2**63 - 1,
        "children": lambda manager: list(manager.all() if manager.all().ordered else manager.order_by("pk")),
        "first": lambda rows: rows[0] if rows else None,
        "one_reading": type("one_reading", (ContextDecorator, nullcontext), {}),
        "prepared": lambda build: lambda *values: list(build(*values)),
    },
    "pecanclaims.core.unchanged": {
        "MOST_BYTES": 0,
        "STAMP": None,
        "forget_all": lambda: None,
        "while_unchanged": lambda name, fetch, read: (record := fetch(), read(record)),
    },
    "pecanclaims.core.pages": {"Then": "AfterCommit"},
    "pecanclaims.core.signing.layout": {"COLLECT_AFTER": 50_000},
    "pecanclaims.core.signing.renderer": {"PRESS": "RENDERER", "Press": "Renderer"},
    "pecanclaims.core.signing.status": {
        "signatures_on": lambda form, record_id: list(
            resolve_name("pecanclaims.core.models:Signature").objects.filter(form=form, record_id=record_id)
        )
    },
    "pecanclaims.core.signing.views.insured": {"Visit": "LinkAccess"},
    "pecanclaims.queues.filters": {"Control": "Dropdown"},
    "pecanclaims.queues.models": {
        "ENDED": "pecanclaims.workflow.progress:ENDED",
        "WITH_ADJUSTER": "pecanclaims.workflow.progress:WITH_ADJUSTER",
    },
    "pecanclaims.queues.standings": {"STEP_OF_STATUS": "pecanclaims.workflow.progress:STEP_OF_STATUS"},
    "pecanclaims.queues.templatetags": {},
    "pecanclaims.queues.templatetags.queues": {
        "claim_row": lambda row, choosing, own: resolve_name("django.template.loader:render_to_string")(
            "queues/_claim_row.html", {"row": row, "choosing": choosing, "own": own}
        ),
        "register": None,
    },
    "pecanclaims.queues.selectors.home": {"Tally": "ClaimCounts"},
    "pecanclaims.queues.selectors.lists": {"Person": "StaffMember"},
    "pecanclaims.workflow.payments.selectors": {
        "left_of_limit": "pecanclaims.workflow.payments.limit:left_of_limit"
    },
    "pecanclaims.workflow.selectors.adjusting": {
        "ACCEPTED_SHORT": "appraisals.services.stands:ACCEPTED_SHORT"
    },
    "pecanclaims.settings": {"ACCOUNT_TIES": "ACCOUNT_HOOKS"},
}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> ModuleSpec | None:
        if (new := _new_module_name(name)) != name:
            return ModuleSpec(name, _Alias(new)) if find_spec(new) else None
        if name not in NAMES:
            return None
        for finder in sys.meta_path:
            if finder is not self and (spec := finder.find_spec(name, path)):
                spec.loader = _WithOldNames(spec.loader)
                return spec
        return ModuleSpec(name, _WithOldNames(None), is_package=True)


class _Alias(Loader):
    def __init__(self, new: str) -> None:
        self.new = new

    def exec_module(self, module: ModuleType) -> None:
        warnings.warn(f"{module.__name__} is now {self.new}.", DeprecationWarning, stacklevel=2)
        sys.modules[module.__name__] = import_module(self.new)


class _WithOldNames(Loader):
    """Loads a module as usual, if it still exists, and gives it a `__getattr__`."""

    def __init__(self, loader: Loader | None) -> None:
        self.loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self.loader, name)

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _old_names(module.__name__)
        if self.loader:
            self.loader.exec_module(module)


def _new_module_name(name: str) -> str:
    for old, new in MODULES.items():
        if name == old or name.startswith(f"{old}."):
            return _new_module_name(new + name.removeprefix(old))
    return name


def _old_names(module: str) -> Callable[[str], Any]:
    def look_up(name: str) -> Any:
        if name not in NAMES[module]:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        new = NAMES[module][name]
        advice = f"is now {new}" if isinstance(new, str) else "is no longer used"
        warnings.warn(f"{module}.{name} {advice}.", DeprecationWarning, stacklevel=2)
        return resolve_name(new if ":" in new else f"{module}:{new}") if isinstance(new, str) else new

    return look_up
