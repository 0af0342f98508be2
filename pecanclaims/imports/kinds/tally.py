"""The sample trees of one claim, as tallied in a spreadsheet."""

import uuid
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from appraisals import services
from appraisals.access import lock_for_edit
from appraisals.models import Claim, Condition, Stand
from appraisals.selectors import claim_causes, conditions_allowed
from pecanclaims.core import fields
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from pecanclaims.rules.editions import UNDAMAGED_CANOPY_LOSS
from pecanclaims.rules.numbers import format_percent

from ..run import Run
from .base import Kind, counted, disagreements, given, grouped, loose, repeats
from .columns import WordField, identifier, text
from .lookups import pick

# Never change this: it is how a tree imported earlier is recognized.
TREE_NAMESPACE = uuid.UUID("7c1f3a52-96d4-4b0e-8a57-2e6b9d40c1f8")
OTHER_WORDS = {
    Condition.UNDAMAGED: ["no damage", "not damaged", "ok"],
    Condition.DDM: ["dead", "missing", "dead/missing"],
    Condition.DO: ["destroyed other"],
    Condition.FDDH: ["dehorned"],
    Condition.PDP: ["pruned", "partially damaged"],
}
CONDITIONS = {each.value: [str(each.label), *OTHER_WORDS.get(each, [])] for each in Condition}
CHOICES = (
    "undamaged, DDM (dead or missing), DDY (dying), DO (otherwise destroyed), FDDH (dehorn), FDR (reset), "
    "PDP (prune), uninsured or uninsurable"
)

LAYOUT = Layout(
    (
        Column("field_id", identifier(16, required=True), "The stage-block: 1A.", ("field", "stage_block")),
        Column("tree", fields.CountField(), "Its number in the sample.", ("tree_number", "tree_no")),
        Column("condition", WordField(CONDITIONS, expected=f"one of {CHOICES}"), f"One of {CHOICES}."),
        Column(
            "canopy_loss",
            fields.PercentField(required=False),
            "For a tree to be pruned: 40, 40% or .400.",
            ("canopy_loss_percent",),
            expected=True,
        ),
        Column("stand", text(40), "The stand’s name, where a stage-block has several."),
        Column(
            "stand_trees",
            fields.CountField(min_value=1, required=False),
            "Insurable trees in the stand (item 8a), if the claim does not have the stand yet.",
            ("trees_in_stand",),
        ),
    )
)


def check(rows: list[Row]) -> Iterator[Problem]:
    yield from repeats(grouped(rows, "field_id", "stand", "tree"), "tree", "field ID and tree")
    yield from disagreements(grouped(rows, "field_id", "stand"), ["stand_trees"], "stand")
    for row in rows:
        if row["condition"] == Condition.PDP and row["canopy_loss"] is None:
            yield row.problem("canopy_loss", "A tree to be pruned needs its canopy loss.")
        elif row["condition"] != Condition.PDP and row["canopy_loss"]:
            yield row.problem("canopy_loss", "Only a tree to be pruned has a canopy loss.")


def load(run: Run, rows: list[Row]) -> None:
    if not (run.claim and isinstance(run.actor, User)):
        raise Refused("A tally needs its claim, and the adjuster or supervisor who imports it.")
    claim = lock_for_edit(run.claim, run.actor)
    seen: set[int] = set()
    for group in grouped(rows, "field_id", "stand"):
        group.sort(key=lambda row: row["tree"])
        with run.at(group[0], {"trees": "stand_trees", "name": "stand"}):
            _load_stand(run, run.actor, claim, group, seen)


def _load_stand(run: Run, actor: User, claim: Claim, rows: list[Row], seen: set[int]) -> None:
    first, blocks = rows[0], list(claim.unit.stage_blocks.all())
    if not (block := pick(blocks, first["field_id"], lambda block: block.field_id, "field_id")):
        known = ", ".join(block.field_id for block in blocks) or "none"
        raise Refused(
            {"field_id": f"The unit has no stage-block {quote(first['field_id'])}. It has {known}."}
        )
    allowed = conditions_allowed(claim.unit.policy.crop_year, block.stage, claim_causes(claim))
    if wrong := [row for row in rows if row["condition"] not in allowed]:
        message = f"A stage {block.stage} tree with this claim’s causes is one of {', '.join(allowed)}."
        run.problems += [row.problem("condition", message) for row in wrong]
        return
    stands = [s for s in block.stands.filter(claim=claim) if loose(first["stand"]) in ("", loose(s.name))]
    if len(stands) > 1 or (stands and stands[0].pk in seen):
        names = ", ".join(stand.name for stand in stands)
        raise Refused({"stand": f"Name the stand on every row of {block.field_id}. It has {names}."})
    stand, size = stands[0] if stands else None, given(rows, "stand_trees").get("stand_trees")
    if not (stand or size):
        where = "Add the stand on the appraisal, or give its number of trees here."
        raise Refused({"stand_trees": f"The claim has no such stand in {block.field_id}. {where}"})
    subject = ", ".join(filter(None, [f"Sample of {block.field_id}", first["stand"]]))
    with run.change(first, subject, _summary(rows), new=not (stand and stand.sample.exists())):
        if not stand or size not in (None, stand.trees):
            stand = services.save_stand(
                actor=actor,
                claim=claim,
                stage_block=block,
                trees=size or 0,
                name=stand.name if stand else first["stand"] or "",
                stand=stand,
                version=stand.version if stand else None,
            )
        seen.add(stand.pk)
        _load_trees(run, actor, stand, rows)


def _load_trees(run: Run, actor: User, stand: Stand, rows: list[Row]) -> None:
    stored = {tree.uid: tree for tree in stand.sample.all()}
    new: dict[uuid.UUID, tuple[str, Decimal | None]] = {}
    for row in rows:
        uid = uuid.uuid5(TREE_NAMESPACE, f"{stand.pk}/{row['tree']}")
        condition, loss = row["condition"], row["canopy_loss"] or None
        if (tree := stored.pop(uid, None)) is None:
            new[uid] = condition, row["canopy_loss"]
        elif (tree.condition, tree.canopy_loss) != (condition, loss):
            with run.at(row):
                services.correct_tree(
                    actor=actor,
                    tree=tree,
                    version=tree.version,
                    condition=condition,
                    canopy_loss=row["canopy_loss"],
                )
    if light := sum(
        row["condition"] == Condition.PDP and row["canopy_loss"] <= UNDAMAGED_CANOPY_LOSS for row in rows
    ):
        loss_limit = format_percent(UNDAMAGED_CANOPY_LOSS)
        run.note(
            f"{stand}: {counted(light, 'tree')} with canopy loss up to {loss_limit}, counted as undamaged."
        )
    if new:
        services.add_trees(actor=actor, stand=stand, trees=new.values(), uids=list(new), reason=run.reason)
    if stored:
        run.note(
            f"{stand} also has {counted(len(stored), 'tree')} that did not come from these rows. They stay, "
            "so check that the file does not count them again."
        )


def _summary(rows: list[Row]) -> str:
    counts = Counter(row["condition"] for row in rows)
    classes = ", ".join(f"{counts[each]:,} {str(each.label).lower()}" for each in Condition if counts[each])
    return f"{counted(len(rows), 'tree')}: {classes}"


TALLY = Kind(
    key="tally",
    title="Tally",
    about="The sample trees of one claim, counted in a spreadsheet.",
    rule=(
        "One row for each tree. A tree imported before under the same number is corrected, a new number is "
        "added, and no tree is removed."
    ),
    layout=LAYOUT,
    check=check,
    load=load,
    roles=(Role.ADJUSTER, Role.SUPERVISOR),
    needs_claim=True,
)
