import io
import zipfile
from decimal import Decimal

import pytest

from policies.models import Factors, Price, SpecialProvisions

from .files import ADM, FACTORS, PRICES, counts, load, read, refusal

pytestmark = pytest.mark.django_db
CORN = ADM.splitlines(keepends=True)[1]


def test_prices_are_stored_by_place_and_stage():
    assert counts(load("prices")) == (2, 0, 0)
    price = Price.objects.get(
        state="GA", county_code="095", type_code="791", practice_code="002", stage="III"
    )
    assert (price.tree_price, price.ctv_max, price.premium_rate) == (Decimal("290.5"), 1212, Decimal(".006"))


def test_a_changed_price_shows_before_and_after_and_a_blank_leaves_what_is_stored():
    load("prices")
    batch = load("prices", PRICES.replace("253.00,78", "260,"))
    assert counts(batch) == (0, 1, 1)
    assert "253.00 → 260.00" in batch.changes[0]["details"][0]
    assert Price.objects.get(stage="II").ctv_min == 78


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        (",III,", ",IV,", "Row 3, column stage: Crop year 2026 has no stage IV"),
        (",III,", ",D08,", "Row 3, column stage: D08 is an RM2 rate class"),
        (",III,", ",2,", "Row 3, column tree_price: Row 2 gives another value"),
        (",177,", ",2000,", "Row 3, column ctv_min: The minimum CTV price is above"),
        ("GA", "NY", "Row 2, column state: “NY” is not a state where"),
        ("253.00,78,102,0.006", ",,,", "Row 2, column tree_price: The row has no price"),
        ("county_code", "parish", "column county_code: The header has no such column"),
    ],
)
def test_a_wrong_price_row_is_named(old, new, problem):
    assert problem in refusal("prices", PRICES.replace(old, new))


def test_factors_bring_their_bands_and_the_special_provisions():
    assert counts(load("factors")) == (3, 0, 0)
    bands = Factors.objects.get(stage="II", type_code="").prune_bands.values_list("up_to", "factor")
    assert [tuple(map(str, band)) for band in bands] == [("0.300", "0.045"), ("0.900", "0.080")]
    assert SpecialProvisions.objects.get(county_code="095").limb_adjustment == Decimal(".1")


def test_the_bands_in_a_file_replace_the_stages_bands():
    load("factors")
    assert counts(load("factors", FACTORS.replace("0.300", "0.400"))) == (0, 1, 2)
    assert [str(band.up_to) for band in Factors.objects.get(stage="II").prune_bands.all()] == [
        "0.400",
        "0.900",
    ]


def test_half_a_prune_band_is_refused():
    assert "Row 2, column prune_factor: A prune band needs" in refusal(
        "factors", FACTORS.replace("0.045", "")
    )


def test_of_the_adm_only_current_pecan_tree_rows_become_prices():
    load("adm")
    stored = Price.objects.values_list("crop_year", "state", "stage", "tree_price", "ctv_min", "ctv_max")
    assert list(stored) == [(2026, "GA", "II", 253, 78, 102)]


def test_the_adm_is_read_by_header_name():
    turned = "\n".join("|".join(line.split("|")[::-1]) for line in ADM.splitlines())
    assert read("adm", turned).rows == read("adm", ADM).rows


def test_an_rm2_rate_class_gives_the_rm2_price():
    load("adm", (ADM + "A00810|2026|0284|40|13|095||791|002||D07||400|||\n").replace("|2026|", "|2021|"))
    assert list(Price.objects.values_list("stage", "tree_price", "rm2_price")) == [("II", 253, 400)]


def test_pecan_rows_that_cannot_be_used_are_counted_with_the_reason():
    batch = load("adm", ADM.replace("|CV|", "|OW|"))
    assert batch.notes == ["Not used: 1 pecan row, from row 4. Option code OW is not CV."]


def test_two_adm_prices_for_one_stage_are_refused():
    assert "Row 5, column Reference Maximum Dollar Amount: Row 3" in refusal(
        "adm", ADM.replace("20250301", "")
    )


def test_an_adm_that_was_cut_short_is_refused():
    assert "Row 7: The row stops short" in refusal("adm", ADM[:-20])


def test_a_long_adm_streams_out_of_its_zip_with_progress():
    out, seen = io.BytesIO(), []
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("2026_A00010_Other_YTD.txt", "other")
        archive.writestr("2026_A00810_Price_YTD.txt", ADM + CORN * 60_000)
    table = read("adm", out.getvalue(), progress=lambda done, total: seen.append(done / total))
    assert len(table.rows) == 2
    assert seen == sorted(seen)
    assert seen[0] < 0.2 < 0.9 < seen[-1] <= 1
