"""The entries that a device makes, as JSON. Devices may hold old ones, so no field ever changes meaning."""

from decimal import Decimal
from typing import Annotated, Literal
from uuid import UUID

from pydantic import AfterValidator, AwareDatetime, BaseModel, Field, TypeAdapter, ValidationError

from appraisals.models import Condition
from pecanclaims.rules.sampling import MOST_ACRES_FOR_PLOTS, plot_layout

# PostgreSQL cannot store NUL.
Text = Annotated[str, AfterValidator(lambda text: text.replace("\0", "").strip())]
Moment = Annotated[AwareDatetime, Field(gt="1900-01-01T00:00:00Z", lt="9000-01-01T00:00:00Z")]
Count = Annotated[int, Field(ge=0, lt=10**9)]
Number = Annotated[Decimal, Field(ge=0, lt=10**6, max_digits=12)]
# A stand's or plot sheet's id on the server, or the id of the entry that began it.
Reference = Annotated[UUID | Count, Field(union_mode="left_to_right")]


class Made(BaseModel):
    id: UUID
    at: Moment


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


class About(Made):
    stand: Reference | None = None
    tree: UUID | None = None


class NewStand(Made, StandFacts):
    kind: Literal["stand"]
    block: Count


class StandChange(Made, StandFacts):
    kind: Literal["stand_change"]
    stand: Reference
    was: StandFacts


class NewTree(Made, Marks):
    kind: Literal["tree"]
    stand: Reference


class Correction(Made, PlotMarks):
    kind: Literal["correction"]
    tree: UUID
    was: Marks
    # Where the tree was, in case someone else has removed it.
    stand: Reference | None = None
    plot: Reference | None = None


class Removal(Made):
    kind: Literal["removal"]
    tree: UUID
    was: Marks


class NewSheet(Made):
    kind: Literal["sheet"]
    block: Text
    name: Text
    acres: Annotated[Number, Field(le=MOST_ACRES_FOR_PLOTS)]
    count_all: bool = False

    @property
    def by_plots(self) -> bool:
        return not self.count_all and plot_layout(self.acres) is not None


class NewPlot(Made, Centre):
    kind: Literal["plot"]
    sheet: Reference


class PlotCentre(Made, Centre):
    kind: Literal["plot_centre"]
    plot: UUID
    was: Centre


class PlotRemoval(Made):
    kind: Literal["plot_removal"]
    plot: UUID


class NewPlotTree(Made, PlotMarks):
    kind: Literal["plot_tree"]
    # A stand that is counted whole has one plot, which goes by its sheet's reference.
    plot: Reference


class NewNote(About):
    kind: Literal["note"]
    text: Annotated[Text, Field(max_length=4000)]


class NewPhoto(About):
    """The time and place here are the device's. The photo's own come first."""

    kind: Literal["photo"]
    name: Text = "photo"
    caption: Text = ""
    taken_at: Moment | None = None
    latitude: float | None = Field(None, ge=-90, le=90)
    longitude: float | None = Field(None, ge=-180, le=180)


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
