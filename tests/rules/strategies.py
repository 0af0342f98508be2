"""Hypothesis strategies for units that use every option, as case files."""

from functools import cache

from hypothesis import strategies as st

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.vocabulary import DESTROYED, Cause, Kind, Stage
from tests.rules.examples import block, elsewhere, line, loss, unit

CAUSES = (["wind"], ["ice", "flood"], ["drought"], ["wind", "irrigation"])


@cache
def one_in(times):
    return st.sampled_from([False] * (times - 1) + [True])


@cache
def decimals(low, high, places):
    return st.integers(low, high).map(lambda digits: f"{digits}e-{places}")


def up_to(most, least=0):
    """Often the whole or nearly the whole, where the rules change."""
    return st.integers(least, most) | st.integers(max(least, most - most // 10), most)


@st.composite
def case_files(draw, *, most_losses=4):
    crop_year = draw(st.sampled_from([2027, 2023, 2022, 2020, 2018]))
    cat = draw(one_in(10))
    options = {"cat": cat, "olo": not cat and draw(one_in(3)), "ctv": not cat and not draw(one_in(3))}
    if crop_year < 2023:
        options["price_basis"] = draw(st.sampled_from(["RM1", "RM2"]))
    blocks = [_block(draw, name, crop_year, cat) for name in "ABCD"[: draw(st.integers(1, 4))]]
    losses = []
    for _ in range(draw(st.integers(1, most_losses))):
        if most_losses > 1 and draw(one_in(8)):
            losses.append(_elsewhere(draw, blocks, options["ctv"]))
        else:
            causes = draw(st.sampled_from(CAUSES))
            struck = [entry for entry in blocks if entry["actual"] and not draw(one_in(5))]
            losses.append(loss(*(_line(draw, b, crop_year, causes, losses) for b in struck), causes=causes))
            if most_losses > 1 and draw(one_in(6)):
                losses[-1]["shares"] = {entry["id"]: draw(st.sampled_from(["0.25", "1"])) for entry in blocks}
            if most_losses > 1 and draw(one_in(8)):
                later = _elsewhere(draw, blocks, options["ctv"]) | {"date": f"{crop_year}-02-01"}
                losses[-1]["later_elsewhere"] = [later]
    return unit(*losses, blocks=blocks, crop_year=crop_year, **options)


def _block(draw, name, crop_year, cat):
    actual = draw(up_to(draw(st.sampled_from([999, 99, 6000, 9]))))
    return block(
        name,
        stage=draw(st.sampled_from(edition_for(crop_year).stages)),
        actual=actual,
        reported=draw(st.just(actual) | st.integers(0, actual + 50)),
        coverage=None if cat else draw(st.sampled_from(["0.75", "0.65", "0.50"])),
        price_percent=None if cat else draw(st.sampled_from(["1", "0.85"])),
        share=draw(st.sampled_from(["1", "0.5", "0.333"])),
        native=draw(one_in(3)),
        price=draw(decimals(5000, 40000, 2)),
        rm2_price=draw(decimals(2000, 20000, 2)),
        ctv_min=draw(decimals(3000, 10000, 2)),
        ctv_max=draw(decimals(10000, 50000, 2)),
        dehorn_factor=draw(decimals(50, 1000, 3)),
        removal_factor=draw(decimals(10, 40, 2)),
    )


def _elsewhere(draw, blocks, ctv):
    damage = {entry["id"]: draw(st.integers(0, entry["actual"] * 5)) for entry in blocks}
    covered = [entry["id"] for entry in blocks if ctv and entry["stage"] != "I"]
    ctv_damage = {name: {"destroyed": damage[name], "fully": damage[name] // 3} for name in covered}
    return elsewhere(damage, ctv_damage=ctv_damage)


def _line(draw, entry, crop_year, causes, earlier):
    trees = draw(up_to(entry["actual"], 1))
    allowed = edition_for(crop_year).kinds_allowed(Stage(entry["stage"]), [Cause(cause) for cause in causes])
    left = size = draw(st.integers(1, min(trees, 60)))
    sample = {}
    for kind in draw(st.permutations(allowed)):
        sample[kind] = draw(up_to(left)) if left else 0
        left -= sample[kind]
    intended = {kind: trees * count // size for kind, count in sample.items()}
    if pruned := sample.pop(Kind.PDP, 0):
        sample[Kind.PDP] = (draw(st.lists(decimals(101, 1000, 3), min_size=1, max_size=3)) * pruned)[:pruned]
    changed = [kind for kind, most in intended.items() if draw(one_in(3 if most else 10))]
    certified = {kind: draw(up_to(intended[kind]) | up_to(trees)) for kind in changed}
    none_left = [kind for kind in certified if kind in DESTROYED and draw(st.booleans())]
    overlaps = {
        number: draw(up_to(min(trees, other["trees"])))
        for number, before in enumerate(earlier, 1)
        for other in before.get("lines", ())
        if other["block"] == entry["id"] and not draw(one_in(3))
    }
    answers = {"certified": certified, "none_left": none_left, "overlaps": overlaps}
    set_out = draw(up_to(trees)) if entry["native"] else 0
    return line(trees, entry["id"], set_out=set_out, undamaged=left, **answers, **sample)
