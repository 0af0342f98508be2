"""Seeded random units that use every option, as case-file values."""

import random

from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.vocabulary import Cause, Kind, Stage
from tests.rules.examples import block, elsewhere, line, loss, unit

CAUSES = (["wind"], ["wind"], ["ice", "flood"], ["drought"], ["wind", "irrigation"])


def random_unit(seed, *, most_losses=4):
    rng = random.Random(seed)
    crop_year = rng.choice([2018, 2020, 2022, 2023, 2027])
    cat = rng.random() < 0.1
    options = {"cat": cat, "olo": not cat and rng.random() < 0.4, "ctv": not cat and rng.random() < 0.6}
    if crop_year < 2023:
        options["price_basis"] = rng.choice(["RM1", "RM2"])
    blocks = [_block(rng, name, crop_year, cat) for name in "ABCD"[: rng.randint(1, 4)]]
    losses = []
    for _ in range(rng.randint(1, most_losses)):
        if most_losses > 1 and rng.random() < 0.12:
            losses.append(_elsewhere(rng, blocks, options["ctv"]))
        else:
            causes = rng.choice(CAUSES)
            struck = [entry for entry in blocks if entry["actual"] and rng.random() < 0.8]
            losses.append(loss(*(_line(rng, b, crop_year, causes, losses) for b in struck), causes=causes))
    return unit(*losses, blocks=blocks, crop_year=crop_year, **options)


def _decimal(rng, low, high, places):
    return f"{rng.randint(low, high)}e-{places}"


def _block(rng, name, crop_year, cat):
    actual = rng.choice([0, *(rng.randint(1, most) for most in (9, 99, 99, 999, 999, 6000))])
    return block(
        name,
        stage=rng.choice(edition_for(crop_year).stages),
        actual=actual,
        reported=rng.choice([actual, rng.randint(0, actual + 50)]),
        coverage=None if cat else rng.choice(["0.50", "0.65", "0.75"]),
        price_percent=None if cat else rng.choice(["1", "0.85"]),
        share=rng.choice(["1", "1", "0.5", "0.333"]),
        native=rng.random() < 0.4,
        price=_decimal(rng, 5000, 40000, 2),
        rm2_price=_decimal(rng, 2000, 20000, 2),
        ctv_min=_decimal(rng, 3000, 10000, 2),
        ctv_max=_decimal(rng, 10000, 50000, 2),
        dehorn_factor=_decimal(rng, 50, 1000, 3),
        removal_factor=_decimal(rng, 10, 40, 2),
    )


def _elsewhere(rng, blocks, ctv):
    damage = {entry["id"]: rng.randint(0, entry["actual"] * 5) for entry in blocks}
    covered = [entry["id"] for entry in blocks if ctv and entry["stage"] != "I"]
    ctv_damage = {name: {"destroyed": damage[name], "fully": damage[name] // 3} for name in covered}
    return elsewhere(damage, ctv_damage=ctv_damage)


def _line(rng, entry, crop_year, causes, earlier):
    trees = rng.choice([entry["actual"], rng.randint(1, entry["actual"])])
    allowed = edition_for(crop_year).kinds_allowed(Stage(entry["stage"]), [Cause(cause) for cause in causes])
    classes = ["undamaged", *allowed]
    found = rng.choices(classes, [rng.random() ** 4 for _ in classes], k=rng.randint(1, min(trees, 60)))
    sample = {name: found.count(name) for name in classes}
    sample["PDP"] = [_decimal(rng, 101, 1000, 3) for _ in range(sample.get(Kind.PDP, 0))]
    overlaps = {
        number: rng.choice([min(trees, other["trees"]), rng.randint(0, min(trees, other["trees"]))])
        for number, before in enumerate(earlier, 1)
        for other in before.get("lines", ())
        if other["block"] == entry["id"] and rng.random() < 0.7
    }
    certified = {kind: rng.randint(0, trees) for kind in allowed if rng.random() < 0.15}
    set_out = rng.randint(0, trees) if entry["native"] else 0
    return line(trees, entry["id"], certified=certified, overlaps=overlaps, set_out=set_out, **sample)
