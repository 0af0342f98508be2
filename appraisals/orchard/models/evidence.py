"""Photos and notes, each of a sample tree, a stand or the whole claim."""

from django.db import models
from django.utils import timezone

from appraisals.coordinates import why_doubtful
from appraisals.models import Claim, Condition, SampleTree, Stand
from pecanclaims.core.models import Record, Scope, StoredFile, User


def numbered(trees: models.QuerySet[SampleTree]) -> models.QuerySet[SampleTree]:
    """In the order of Part III. An uninsurable tree is marked, but takes no number in the sample."""
    return trees.exclude(condition=Condition.UNINSURABLE).order_by("plot__number", "position")


def tree_name(tree: SampleTree) -> str:
    if tree.condition == Condition.UNINSURABLE:
        return f"An uninsurable tree of {tree.stand}"
    in_order = list(numbered(tree.stand.sample.all()).values_list("pk", flat=True))
    return f"Tree {in_order.index(tree.pk) + 1} of {tree.stand}"


class Evidence(Record):
    claim = models.ForeignKey(Claim, on_delete=models.CASCADE, related_name="%(class)ss")
    stand = models.ForeignKey(Stand, null=True, blank=True, on_delete=models.SET_NULL, related_name="+")
    tree = models.ForeignKey(SampleTree, null=True, blank=True, on_delete=models.SET_NULL, related_name="+")
    added_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+", editable=False)

    class Meta:
        abstract = True
        ordering = ["pk"]

    def scope(self) -> Scope:
        return self.claim.scope()

    @property
    def subject(self) -> str:
        return tree_name(self.tree) if self.tree else str(self.stand or "Whole claim")


class Photo(Evidence):
    caption = models.CharField(max_length=200, blank=True)
    original = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+")
    # Upright JPEGs, which every browser and the PDF can show.
    preview = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+", editable=False)
    thumbnail = models.ForeignKey(StoredFile, on_delete=models.PROTECT, related_name="+", editable=False)
    taken_at = models.DateTimeField(null=True, blank=True)
    latitude = models.DecimalField(max_digits=8, decimal_places=6, null=True, blank=True)
    longitude = models.DecimalField(max_digits=9, decimal_places=6, null=True, blank=True)

    def __str__(self) -> str:
        return f"Photo {self.original.name}"

    @property
    def place(self) -> str:
        if self.latitude is None or self.longitude is None:
            return ""
        north, east = "N" if self.latitude >= 0 else "S", "E" if self.longitude >= 0 else "W"
        return f"{abs(self.latitude):.5f}° {north}, {abs(self.longitude):.5f}° {east}"

    @property
    def doubt(self) -> str:
        west = None if self.longitude is None else -self.longitude
        return why_doubtful(self.claim.unit.policy, self.latitude, west) if self.place else ""


class Note(Evidence):
    text = models.TextField("note", max_length=4000)
    written_at = models.DateTimeField(default=timezone.now, editable=False)

    def __str__(self) -> str:
        return f"Note: {self.subject}"
