"""The PAW page, and the pages that change or revise a PAW."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from pecanclaims.core.access import Request
from pecanclaims.core.pages import came_from, form_page, posted
from pecanclaims.core.signing.status import signing_status

from .. import services
from ..access import get_paw, get_unit, policies_for
from ..forms.base import PageForm
from ..forms.paw import AnswersForm, BlockForm, ReviseForm, ThinningForm
from ..links import link
from ..models import Paw, PawBlock, Unit
from ..paper import PAW
from ..paper.paw import paw_content
from ..selectors.paw import paw_cautions, staged_blocks, thinning_for, trees_to_thin
from ..services.paw import is_signed, needs_reason
from ..services.saving import values_of
from .navigation import as_correction, confirm_page, edit_page, unit_context, unit_page_context


def paw_page(request: Request, pk: int, revision: int | None = None) -> HttpResponse:
    unit = get_unit(request.user, pk)
    paws = list(unit.paws.all())
    paw = _version(unit, revision)
    blocks = staged_blocks(paw)
    content = paw_content(paw, blocks)
    current = paw == paws[-1]
    editable = current or not paw.revision
    page = {
        "title": PAW.title,
        "paw": paw,
        "paws": paws,
        "current": current,
        "editable": editable,
        "signed": is_signed(paw),
        "content": content,
        "blocks": [
            shown | {"url": editable and link("block", staged.block.pk)}
            for staged, shown in zip(blocks, content["blocks"], strict=True)
        ],
        "status": signing_status(PAW, paw, content),
        "cautions": paw_cautions(unit, blocks),
        "to_thin": trees_to_thin(blocks),
        "thinning": thinning_for(unit),
    }
    return render(request, "policies/paw.html", unit_page_context(request, unit) | page)


def new_block(request: Request, pk: int, revision: int) -> HttpResponse:
    return _block_page(request, _version(get_unit(request.user, pk), revision), None)


def edit_block(request: Request, pk: int) -> HttpResponse:
    block = _get_block(request, pk)
    return _block_page(request, block.paw, block)


def _block_page(request: Request, paw: Paw, block: PawBlock | None) -> HttpResponse:
    form = BlockForm(paw, block, **posted(request))
    back = came_from(request) or PAW.page_url(paw)

    def save(version: int | None) -> str:
        values = form.only(*BlockForm.base_fields)
        services.save_block(
            actor=request.user,
            paw=paw,
            block=block,
            values=values,
            groups=form.groups,
            version=version,
            reason=form.why,
        )
        if "another" in request.POST:
            return link("new_block", paw.unit_id, paw.revision, back=came_from(request))
        return back

    return form_page(
        request,
        form,
        save,
        title=f"Block {block.number}" if block else "New block",
        intro="As the adjuster found it." if paw.revision else "As the insured reported it.",
        template="policies/block_form.html",
        record=block,
        done="The block is saved.",
        back=back,
        remove=block and ("Remove this block", link("remove_block", block.pk, back=came_from(request))),
        **({} if paw.revision else as_correction(request, form, paw.unit)),
        **_context(paw),
    )


def remove_block(request: Request, pk: int) -> HttpResponse:
    block = _get_block(request, pk)
    form = PageForm(**posted(request))
    if needs_reason(block.paw):
        form.ask_why()
    return edit_page(
        request,
        form,
        lambda version: services.remove_block(
            actor=request.user, block=block, version=version, reason=form.why
        ),
        home=PAW.page_url(block.paw),
        title=f"Remove block {block.number}?",
        intro="Only this version of the PAW changes. Stands and sample trees on a claim are kept.",
        button="Remove the block",
        danger=True,
        record=block,
        done="The block is removed.",
        **({} if block.paw.revision else as_correction(request, form, block.paw.unit)),
        **_context(block.paw),
    )


def answers(request: Request, pk: int) -> HttpResponse:
    paw = get_paw(request.user, pk)
    form = AnswersForm(paw, **posted(request))

    def save(version: int | None) -> None:
        values = {name: value for name, value in form.cleaned_data.items() if name != "reason"}
        services.save_answers(actor=request.user, paw=paw, values=values, version=version, reason=form.why)

    return edit_page(
        request,
        form,
        save,
        home=PAW.page_url(paw),
        title="PAW questions and remarks",
        intro="A Yes calls for an inspection and a PAIR (CISH 25).",
        record=paw,
        done="The answers are saved.",
        **_context(paw),
    )


def revise(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    form = ReviseForm(**posted(request))
    return edit_page(
        request,
        form,
        lambda version: services.revise_paw(actor=request.user, unit=unit, reason=form.why),
        home=link("paw", pk),
        title="Revise the PAW",
        intro="This makes a copy for you to correct, which the insured and the adjuster both sign. "
        "The original is kept, and still gives the reported trees (LASH 13(3)).",
        button="Start the revision",
        done="The revision is started. Edit the blocks that differ, then have it signed.",
        **unit_context(unit),
    )


def discard(request: Request, pk: int) -> HttpResponse:
    paw = get_paw(request.user, pk)
    back = came_from(request) or link("paw", paw.unit_id)

    def act(version: int | None) -> str:
        services.discard_revision(actor=request.user, paw=paw, version=version)
        return back

    return confirm_page(
        request,
        act,
        title="Discard this revision?",
        intro="The actual tree counts go back to those of the version before it.",
        button="Discard the revision",
        record=paw,
        done="The revision is discarded.",
        back=back,
        **unit_context(paw.unit),
    )


def thinning(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    plan = thinning_for(unit)
    form = ThinningForm(initial=values_of(plan) if plan else {}, **posted(request))

    def save(version: int | None) -> None:
        services.save_thinning(actor=request.user, unit=unit, values=form.cleaned_data, version=version)

    return edit_page(
        request,
        form,
        save,
        home=link("paw", pk),
        title="Sequential thinning",
        record=plan,
        done="The thinning is saved.",
        **unit_context(unit),
    )


def _version(unit: Unit, revision: int | None) -> Paw:
    paws = unit.paws.order_by("-revision")
    return get_object_or_404(paws[:1] if revision is None else paws.filter(revision=revision))


def _get_block(request: Request, pk: int) -> PawBlock:
    blocks = PawBlock.objects.filter(paw__unit__policy__in=policies_for(request.user))
    return get_object_or_404(blocks.select_related("paw__unit__policy__insured"), pk=pk)


def _context(paw: Paw) -> dict[str, Any]:
    context = unit_context(paw.unit)
    crumb = ("Revised PAW" if paw.revision else "PAW", PAW.page_url(paw))
    return context | {"crumbs": [*context["crumbs"], crumb], "paw": paw, "signed": is_signed(paw)}
