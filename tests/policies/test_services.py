import datetime
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event
from policies import services
from policies.models import PAIR_QUESTIONS, Insured, Policy
from policies.selectors import current_paw, pair_triggers
from tests.policies import build
from tests.policies.build import ACTOR, PLACE, block, trees

pytestmark = pytest.mark.django_db
INSPECTION = {"inspected_on": datetime.date(2025, 6, 1), "decision": "accept"} | dict.fromkeys(
    PAIR_QUESTIONS, True
)


def refused_fields(action, *args, **kwargs):
    with pytest.raises(ValidationError) as caught:
        action(*args, **kwargs)
    return list(caught.value.message_dict)


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"crop_year": 2017}, "crop_year"),
        ({"state": "CA"}, "state"),
        ({"county_code": "95"}, "county_code"),
        ({"cat": True, "olo": True}, "cat"),
        ({"price_basis": "RM2"}, "price_basis"),
        ({"first_crop_year": 2027}, "first_crop_year"),
    ],
)
def test_a_policy_that_cannot_be_right_is_refused_by_field(values, field):
    assert refused_fields(build.policy, **values) == [field]


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"type_code": "795"}, "type_code"),
        ({"rm2_price": 5}, "rm2_price"),
        ({"tree_price": 0}, "tree_price"),
        ({"tree_price": Decimal("1.005")}, "tree_price"),
        ({"ctv_min": 9, "ctv_max": 8}, "ctv_min"),
    ],
)
def test_a_price_that_cannot_be_right_is_refused_by_field(values, field):
    assert refused_fields(build.price, "II", **values) == [field]


def test_a_policy_number_is_used_once_a_crop_year():
    build.policy()
    assert refused_fields(build.policy) == ["number"]


def test_the_crop_year_is_fixed_once_there_is_a_claim(claim):
    assert refused_fields(build.change, claim.unit.policy, crop_year=2027) == ["crop_year"]


def test_correcting_the_crop_year_restages_the_trees_within_an_edition():
    unit = build.unit()
    block(unit, trees(10, 14, dehorned_year=2022))
    build.change(unit.policy, crop_year=2027)
    assert build.lines(unit) == [("1A", "II", 10, 10)]
    assert refused_fields(build.change, unit.policy, crop_year=2022) == ["crop_year"]


def test_cat_and_optional_units_exclude_each_other():
    assert refused_fields(build.unit, build.policy(cat=True), "00010001OU") == ["structure"]
    unit = build.unit(build.policy(number="2"), "00010001OU")
    assert refused_fields(build.change, unit.policy, cat=True) == ["cat"]


def test_an_enterprise_unit_is_the_policys_only_unit():
    assert refused_fields(build.unit, build.unit(number="00010000EU").policy, "00020000BU") == ["structure"]


def test_a_change_to_the_insured_is_in_the_policys_history():
    policy = build.policy()
    services.save_insured(actor=ACTOR, insured=policy.insured, values={"name": "New Name"}, version=1)
    change = Event.objects.filter(policy_id=policy.pk).last().changes[0]
    assert (change["before"], change["after"]) == ("Pecan Grower", "New Name")


def test_adjusters_change_neither_prices_nor_other_policies(adjuster):
    with pytest.raises(PermissionDenied):
        services.save_price(actor=adjuster, values=PLACE | {"stage": "I"})
    with pytest.raises(PermissionDenied):
        services.save_unit(actor=adjuster, policy=build.policy(), values={"number": "2"})


def test_a_unit_and_policy_entered_by_mistake_can_be_removed_but_not_one_with_a_claim(claim):
    with pytest.raises(ValidationError, match="stays on record"):
        services.remove_unit(actor=ACTOR, unit=claim.unit, version=1)
    unit = build.unit()
    block(unit, trees(10, "II"))
    services.remove_unit(actor=ACTOR, unit=unit, version=1)
    services.remove_policy(actor=ACTOR, policy=unit.policy, version=unit.policy.version)
    assert (Policy.objects.count(), Insured.objects.count()) == (1, 1)


def test_a_new_application_and_a_yes_on_the_paw_each_call_for_a_pair():
    unit = build.unit(build.policy(first_crop_year=2026))
    services.save_answers(actor=ACTOR, paw=current_paw(unit), values={"damage_occurred": True}, version=1)
    assert pair_triggers(unit) == ["It is a new application", "The PAW reports damage that lowers coverage"]


def test_the_year_that_drought_coverage_attaches_calls_for_a_pair():
    unit = build.unit(build.policy(state="TX", first_crop_year=2023))
    assert pair_triggers(unit) == []
    services.save_special_provisions(actor=ACTOR, values=PLACE | {"state": "TX", "drought_insured": True})
    assert pair_triggers(unit) == ["Drought coverage attaches this crop year"]


def test_a_pair_needs_a_reason_and_a_remark_for_each_no():
    values = INSPECTION | {"counts_agree": False}
    fields = refused_fields(services.save_pair, actor=ACTOR, unit=build.unit(), values=values)
    assert fields == ["other_reason", "remarks"]


def test_a_late_report_of_thinning_cannot_count_as_kept():
    day = datetime.date(2026, 1, 1)
    plan = {"description": "Odd rows", "starts_on": day, "ends_on": day, "kept": True}
    values = plan | {"notified_on": day + datetime.timedelta(days=31)}
    assert refused_fields(services.save_thinning, actor=ACTOR, unit=build.unit(), values=values) == ["kept"]


def test_an_adjuster_cannot_rename_the_insured_of_a_policy_they_do_not_reach(claim, adjuster):
    insured = claim.unit.policy.insured
    values = {"insured": insured, "number": "3003", "county": "Lee", **build.PLACE}
    services.save_policy(actor=build.ACTOR, values=values)
    with pytest.raises(Refused, match="supervisor"):
        services.save_insured(actor=adjuster, insured=insured, values={"name": "Another"}, version=1)
    assert services.save_insured(actor=adjuster, insured=insured, values={"phone": "555"}, version=1).phone


def test_a_crop_year_cannot_move_back_past_work_on_its_paw(db):
    unit = build.unit()
    build.block(unit, build.trees(100, "III", dehorned_year=2025))
    with pytest.raises(Refused, match="2025"):
        build.change(unit.policy, crop_year=2025)
    assert build.change(unit.policy, crop_year=2027).crop_year == 2027


def test_a_crop_year_cannot_move_back_into_its_years_of_sales(db):
    policy = build.policy(ctv=True)
    years = [{"crop_year": year, "gross_sales": 1000, "trees": 10} for year in range(2022, 2026)]
    services.save_sales(actor=build.ACTOR, policy=policy, years=years, version=policy.version)
    with pytest.raises(Refused, match="sales"):
        build.change(policy, crop_year=2025)
