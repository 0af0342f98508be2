import pytest

from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.errors import ImpossibleCase, MissingInputs
from pecanclaims.rules.settlement import settle
from tests.rules.examples import block, elsewhere, line, loss, settled, unit

HIT = loss(line(500, DO=5))


def with_block(**changes):
    return unit(blocks=[block(**changes)])


def with_text(old, new):
    assert old.encode() in unit(HIT)
    return unit(HIT).replace(old.encode(), new.encode())


REFUSALS = [
    (b" ", "", "empty"),
    (b"{,", "line 1, column 2", "not JSON"),
    (b'{"note": "\xe9"}', "byte 11", "not UTF-8"),
    (b"[" * 100_000, "", "nested too deeply"),
    (b" " * 10_000_001, "", "at most 10 MB"),
    (b"[]", "", "expected an object"),
    (b'{"format": 1}', "crop_year", "required"),
    (unit(format=2), "format", "reads format 1"),
    (unit(ool=True), "ool", "did you mean olo?"),
    (unit(olo="false"), "olo", "true or false"),
    (unit(note=5), "note", "text"),
    (unit(crop_year=2017), "crop_year", "no edition"),
    (unit(cat=True, olo=True), "olo", "CAT"),
    (unit(cat=True, ctv=True), "ctv", "CAT"),
    (unit(cat=True), "blocks[0].coverage", "CAT is always"),
    (unit(cat=True, blocks=[block(coverage=None, price_percent=".8")]), "blocks[0].price_percent", "CAT"),
    (unit(price_basis="RM2"), "price_basis", "one tree price"),
    (unit(limb_adjustment=10), "limb_adjustment", "from 0 to 1"),
    (unit(olo_trigger=-1), "olo_trigger", "from 0 to 1"),
    (unit(blocks=[]), "blocks", "at least one"),
    (unit(blocks={}), "blocks", "expected a list"),
    (unit(blocks=[block(), block()]), "blocks[1].id", "twice"),
    (with_block(id="\ud800"), "blocks[0].id", "printable"),
    (with_block(stage="IV"), "blocks[0].stage", "no stage IV"),
    (with_block(stage="VI"), "blocks[0].stage", "one of I, II"),
    (with_block(actual=-1), "blocks[0].actual", "negative"),
    (with_block(actual=10.5), "blocks[0].actual", "whole number"),
    (with_block(actual="1.000"), "blocks[0].actual", "whole number"),
    (with_block(actual=True), "blocks[0].actual", "found true"),
    (with_block(coverage=75), "blocks[0].coverage", "75% is written 0.75"),
    (with_block(share=0), "blocks[0].share", "above 0"),
    (with_block(price=0), "blocks[0].price", "above 0"),
    (with_block(price=float("nan")), "blocks[0].price", "found NaN"),
    (with_block(price="Infinity"), "blocks[0].price", "decimal number"),
    (with_block(price="1_0"), "blocks[0].price", "decimal number"),
    (with_block(price="1e999999999999999999999"), "blocks[0].price", "12 digits"),
    (with_block(share="1e-999999"), "blocks[0].share", "30 after"),
    (with_block(reset_factor="1.5"), "blocks[0].reset_factor", "from 0 to 1"),
    (with_block(prune_factors=[{"up_to": 1, "factor": 1}] * 2), "blocks[0].prune_factors[1].up_to", "twice"),
    (with_text('"trees": 500', '"trees": ' + "9" * 5000), "losses[0].lines[0].trees", "whole number"),
    (with_text('"DO": 5', '"DO": 5, "DO": 6'), "losses[0].lines[0].sample.DO", "twice"),
    (unit(loss(date="9/26/2026")), "losses[0].date", "YYYY-MM-DD"),
    (unit(loss(date="2027-02-30")), "losses[0].date", "exists"),
    (unit(loss(date="2027-07-01")), "losses[0].date", "outside crop year 2027"),
    (unit(HIT, loss(date="2026-08-01")), "losses[1].date", "order of date"),
    (unit(loss(causes=["hail"])), "losses[0].causes[0]", "one of wind"),
    (unit(loss(line(DO=1), causes=[])), "losses[0].causes", "insured cause"),
    (unit(loss(line(block="Z", DO=1))), "losses[0].lines[0].block", "no block Z"),
    (unit(loss(line(DO=1), line(DO=1))), "losses[0].lines[1].block", "twice"),
    (unit(loss(line(1001, DO=1))), "losses[0].lines[0].trees", "only 1,000"),
    (unit(loss(line(0))), "losses[0].lines[0].trees", "at least one tree"),
    (unit(loss(line())), "losses[0].lines[0].sample", "no sample trees"),
    (unit(loss(line(5, DO=6))), "losses[0].lines[0].sample", "only 5 trees"),
    (unit(loss(line(undamaged=5, DO=-1))), "losses[0].lines[0].sample.DO", "negative"),
    (unit(loss(line(PDP=["0.100"]))), "losses[0].lines[0].sample.PDP[0]", "above .100"),
    (unit(loss(line(PDP=[40]))), "losses[0].lines[0].sample.PDP[0]", "at most 1"),
    (unit(loss(line(DDY=1))), "losses[0].lines[0].sample.DDY", "drought or irrigation"),
    (
        unit(loss(line(FDDH=1), causes=["drought"])),
        "losses[0].lines[0].sample.FDDH",
        "undamaged or destroyed",
    ),
    (unit(loss(line(FDR=1)), blocks=[block(stage="III")]), "losses[0].lines[0].sample.FDR", "reset"),
    (unit(loss(line(DO=1, certified={"DO": -1}))), "losses[0].lines[0].certified.DO", "negative"),
    (unit(loss(line(DO=1, set_out=-1))), "losses[0].lines[0].set_out", "negative"),
    (unit(loss(line(DO=1, overlaps={1: 5}))), "losses[0].lines[0].overlaps[0].loss", "not an earlier"),
    (
        unit(elsewhere({}), loss(line(DO=1, overlaps={1: 5}))),
        "losses[1].lines[0].overlaps[0].loss",
        "elsewhere",
    ),
    (unit(HIT, loss(line(4, DO=1, overlaps={1: 5}))), "losses[1].lines[0].overlaps[0].trees", "this stand"),
    (
        unit(HIT, loss(line(DO=1, overlaps={1: 501}))),
        "losses[1].lines[0].overlaps[0].trees",
        "loss 1 has 500",
    ),
    (unit(HIT | {"paid": {"indemnity": -1}}), "losses[0].paid.indemnity", "negative"),
    (unit(elsewhere({}) | HIT), "losses[0].settled_elsewhere", "one or the other"),
    (unit(elsewhere({"Z": 1})), "losses[0].settled_elsewhere.damage.Z", "no block Z"),
    (unit(elsewhere({}, -1)), "losses[0].settled_elsewhere.indemnity", "negative"),
    (unit(elsewhere({}, ctv_indemnity=1)), "losses[0].settled_elsewhere.ctv_indemnity", "no CTV"),
    (
        unit(elsewhere({}, ctv_damage={"A": {"fully": 1}}), ctv=True, blocks=[block(stage="I")]),
        "losses[0].settled_elsewhere.ctv_damage.A",
        "stage I",
    ),
]


@pytest.mark.parametrize(("data", "place", "cause"), REFUSALS, ids=[" ".join(case[1:]) for case in REFUSALS])
def test_a_file_that_cannot_be_right_is_refused_with_place_and_cause(data, place, cause):
    with pytest.raises(ImpossibleCase) as refusal:
        settle(read_case(data))
    assert refusal.value.place == place
    assert cause in refusal.value.cause


def missing(*losses, **options):
    with pytest.raises(MissingInputs) as refusal:
        settled(*losses, **options)
    return [(entry.block, entry.name) for entry in refusal.value.missing]


def test_all_missing_values_are_named_at_once():
    bare = {"id": "A", "stage": "II", "reported": 9, "actual": 9, "native": True}
    damage = loss(line(9, DO=1, FDDH=1, FDR=1, PDP=[".5"]))
    names = "coverage price rm2_price ctv_max removal_factor ctv_min dehorn_factor reset_factor prune_factors"
    found = missing(damage, blocks=[bare], ctv=True, crop_year=2020, price_basis="RM2")
    assert found == [("A", name) for name in names.split()]


def test_a_canopy_loss_above_every_band_has_no_prune_factor():
    assert missing(loss(line(PDP=[1])), limb_adjustment=0) == [("A", "prune_factors")]


def test_the_removal_factor_is_needed_only_with_an_indemnity():
    assert missing(HIT, blocks=[block(native=True)]) == [("A", "removal_factor")]
    assert int(settled(loss(line(10, DO=1)), blocks=[block(native=True)]).held_for_set_out) == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_encoding_and_line_ends_make_no_difference(encoding):
    text = unit(HIT).decode().replace(", ", ",\r\n")
    assert read_case(text.encode(encoding)) == read_case(unit(HIT))


def test_a_json_number_is_read_exactly():
    case = read_case(with_text('"price": "100"', '"price": 100.00499999999999999999'))
    assert settle(case).cover.lines[0].price.text == "100.00"
