"""Finding the stands, plots and trees that a device's entries name."""

from uuid import UUID

from appraisals.models import Claim, Plot, PlotSheet, SampleTree, Stand

from .models import Entry


class References:
    """Entries name records of the claim they were `made_on`. If `claim` corrects it, the copies serve."""

    def __init__(self, made_on: Claim, claim: Claim) -> None:
        self.made_on, self.claim = made_on, claim
        self.claims = {made_on.pk, claim.pk}
        self.begun: dict[UUID, int | None] = {}

    def _pk(self, reference: UUID | int | None) -> int | None:
        if not isinstance(reference, UUID):
            return reference
        if reference not in self.begun:
            receipts = Entry.objects.filter(claim=self.made_on, uid=reference)
            self.begun[reference] = receipts.values_list("record_id", flat=True).first()
        return self.begun[reference]

    def stand(self, reference: UUID | int | None) -> Stand | None:
        pk = self._pk(reference)
        stand = self.claim.stands.filter(pk=pk).first() if pk else None
        if stand is None and (original := self.made_on.stands.filter(pk=pk).first() if pk else None):
            return self.claim.stands.filter(stage_block=original.stage_block, name=original.name).first()
        return stand

    def sheet(self, reference: UUID | int) -> PlotSheet | None:
        pk = self._pk(reference)
        sheet = PlotSheet.objects.filter(claim__in=self.claims, pk=pk).first() if pk else None
        if sheet and sheet.claim_id != self.claim.pk:
            return self.claim.plot_sheets.filter(block_number=sheet.block_number, name=sheet.name).first()
        return sheet

    def plot(self, reference: UUID | int) -> Plot | None:
        plots = Plot.objects.filter(sheet__claim__in=self.claims).select_related("sheet__claim__unit__policy")
        plot = plots.filter(uid=reference).first() if isinstance(reference, UUID) else None
        if plot is None:
            sheet = self.sheet(reference)
            return sheet.plots.first() if sheet else None
        if plot.sheet.claim_id != self.claim.pk:
            return plots.filter(sheet=self.sheet(plot.sheet_id), number=plot.number).first()
        return plot

    def tree(self, uid: UUID | None) -> SampleTree | None:
        trees = SampleTree.objects.filter(stand__claim__in=self.claims).select_related("stand__stage_block")
        tree = trees.filter(uid=uid).first() if uid else None
        if tree and tree.stand.claim_id != self.claim.pk:
            return trees.filter(stand=self.stand(tree.stand_id), position=tree.position).first()
        return tree
