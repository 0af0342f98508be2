"""The entries that a device makes, as JSON. Devices may hold old ones, so no field ever changes meaning."""

from collections.abc import Callable
from decimal import Decimal
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    Field,
    TypeAdapter,
    ValidationError,
    WrapValidator,
)

from appraisals.models import Condition
from pecanclaims.rules.sampling import MOST_ACRES_FOR_PLOTS, plot_layout

# PostgreSQL cannot store NUL.
Text = Annotated[str, AfterValidator(lambda text: text.replace("\0", "").strip())]
Moment = Annotated[AwareDatetime, Field(gt="1900-01-01T00:00:00Z", lt="9000-01-01T00:00:00Z")]
Count = Annotated[int, Field(ge=0, lt=10**9)]
Number = Annotated[Decimal, Field(ge=0, lt=10**6, max_digits=12)]
# A stand's or plot sheet's id on the server, or the id of the entry that began it.
Reference = Annotated[UUID | Count, Field(union_mode="left_to_right")]


def _or_none(value: Any, validate: Callable[[Any], Any]) -> Any:
    try:
        return validate(value)
    except ValidationError:
        return None


# For what a device's clock or GPS adds, which must not cost the entry if it is nonsense.
IF_POSSIBLE = WrapValidator(_or_none)


class BaseEntry(BaseModel):
    id: UUID
    at: Moment
    # Its author was shown what a change to the appraisal would undo, and went ahead.
    warned: bool = False


class TreeAddition(BaseEntry):
    # Only where the tree's UUID is not the entry's, as when Undo puts a removed tree back.
    uid: UUID | None = None

    @property
    def tree_uid(self) -> UUID:
        return self.uid or self.id


class StandFacts(BaseModel):
    name: Text
    trees: Count


class Marks(BaseModel):
    condition: Condition
    canopy_loss: Number | None = None
    diameter: Number | None = None


class PlotMarks(Marks):
    stage: Text = ""
    mirage: bool = False


class Centre(BaseModel):
    """Degrees north and west, as on the Sample Plot Worksheet."""

    latitude: Number | None = None
    longitude: Number | None = None


class EvidenceEntry(BaseEntry):
    stand: Reference | None = None
    tree: UUID | None = None


class NewStand(BaseEntry, StandFacts):
    kind: Literal["stand"]
    block: Count


class StandChange(BaseEntry, StandFacts):
    kind: Literal["stand_change"]
    stand: Reference
    was: StandFacts


class NewTree(TreeAddition, Marks):
    kind: Literal["tree"]
    stand: Reference


class Correction(BaseEntry, PlotMarks):
    kind: Literal["correction"]
    tree: UUID
    was: Marks
    # Where the tree was, in case someone else has removed it.
    stand: Reference | None = None
    plot: Reference | None = None


class Removal(BaseEntry):
    kind: Literal["removal"]
    tree: UUID
    was: Marks


class NewSheet(BaseEntry):
    kind: Literal["sheet"]
    block: Text
    name: Text
    acres: Annotated[Number, Field(le=MOST_ACRES_FOR_PLOTS)]
    count_all: bool = False

    @property
    def by_plots(self) -> bool:
        return not self.count_all and plot_layout(self.acres) is not None


class NewPlot(BaseEntry, Centre):
    kind: Literal["plot"]
    sheet: Reference
    # The adjuster was told that the center is far from the county, and kept it.
    far_confirmed: bool = False


class PlotCentre(BaseEntry, Centre):
    kind: Literal["plot_centre"]
    plot: UUID
    was: Centre
    far_confirmed: bool = False


class PlotRemoval(BaseEntry):
    kind: Literal["plot_removal"]
    plot: UUID


class NewPlotTree(TreeAddition, PlotMarks):
    kind: Literal["plot_tree"]
    # A stand that is counted whole has one plot, which goes by its sheet's reference.
    plot: Reference


class NewNote(EvidenceEntry):
    kind: Literal["note"]
    text: Annotated[Text, Field(max_length=4000)]


class NewPhoto(EvidenceEntry):
    """The time and place here are the device's. The photo's own come first."""

    kind: Literal["photo"]
    name: Text = "photo"
    caption: Text = ""
    taken_at: Annotated[Moment | None, IF_POSSIBLE] = None
    latitude: Annotated[Annotated[float, Field(ge=-90, le=90)] | None, IF_POSSIBLE] = None
    longitude: Annotated[Annotated[float, Field(ge=-180, le=180)] | None, IF_POSSIBLE] = None


TreeEntry = NewTree | NewPlotTree | Correction | Removal
PlotEntry = NewSheet | NewPlot | PlotCentre | PlotRemoval
AnyEntry = NewStand | StandChange | TreeEntry | PlotEntry | NewNote | NewPhoto
_ENTRY: TypeAdapter[AnyEntry] = TypeAdapter(Annotated[AnyEntry, Field(discriminator="kind")])


def parse(body: str) -> AnyEntry | None:
    """None for an entry that this version cannot read."""
    try:
        return _ENTRY.validate_json(body)
    except ValidationError:
        return None
