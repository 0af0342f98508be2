import pytest
from django.apps import apps
from django.db.models import Count, Value

from appraisals.access import whole_claims
from appraisals.models import Claim, SampleTree
from pecanclaims.core.models import Record
from pecanclaims.core.prepared import children, one_reading, prepared
from tests import world


def stored(rows):
    """Each value with its type, since 1 equals True and Decimal(1)."""
    return [[repr(field.value_from_object(row)) for field in row._meta.concrete_fields] for row in rows]


def test_children_of_every_kind_are_what_the_orm_gives(adjuster, supervisor, quick_pdfs):
    world.addresses(adjuster, supervisor)
    compared = set()
    for model in (model for model in apps.get_models() if issubclass(model, Record)):
        for relation in (each for each in model._meta.related_objects if each.one_to_many):
            for parent in model.objects.all():
                manager = getattr(parent, relation.accessor_name)
                expected = manager.all() if manager.all().ordered else manager.order_by("pk")
                assert stored(children(manager)) == stored(expected)
                compared |= {type(row) for row in expected}
    assert len(compared) > 20


def test_joined_records_and_parents_need_no_further_query(claim, django_assert_num_queries):
    numbered = prepared(lambda number: whole_claims().filter(number=number))
    with django_assert_num_queries(2):
        [found] = numbered(claim.number)
        [cause] = children(found.causes)
        joined = [cause.claim, found.unit.policy, found.unit.policy.insured, found.adjuster]
    expected = whole_claims().get(pk=claim.pk)
    policy = expected.unit.policy
    assert stored(joined) == stored([expected, policy, policy.insured, expected.adjuster])


def test_the_sql_is_built_once_and_the_rows_are_read_every_time(appraised):
    built = []

    @prepared
    def counted(claim_id, left_out):
        built.append(claim_id)
        trees = SampleTree.objects.filter(stand__claim=claim_id).exclude(condition=left_out)
        return trees.values_list("stand__claim").annotate(Count("pk")).order_by()

    trees, undamaged = SampleTree.objects.count(), SampleTree.objects.filter(condition="undamaged")
    assert counted(appraised.pk, "") == [(appraised.pk, trees)]
    assert counted(appraised.pk, "undamaged") == [(appraised.pk, trees - undamaged.count())]
    removed, _ = undamaged.delete()
    assert removed
    assert counted(appraised.pk, "") == [(appraised.pk, trees - removed)]
    assert len(built) == 1


def test_text_stays_text_and_an_id_too_large_finds_nothing(claim):
    assert prepared(lambda number: Claim.objects.filter(number=number))("' OR ''='%s") == []
    assert prepared(lambda pk: Claim.objects.filter(pk=pk))(10**30) == []


def test_prefetched_children_are_not_read_again(claim, django_assert_num_queries):
    claim = Claim.objects.prefetch_related("causes").get()
    with django_assert_num_queries(0):
        assert len(children(claim.causes)) == 1


def test_one_reading_asks_once_and_forgets_at_its_end(claim, django_assert_num_queries):
    with one_reading(), django_assert_num_queries(1):
        [once], [again] = children(claim.causes), children(claim.causes)
    assert once == again and once is not again
    once.delete()
    assert not children(claim.causes)


@pytest.mark.parametrize(
    "build",
    [
        lambda: Claim.objects.values("pk"),
        lambda: Claim.objects.prefetch_related("causes"),
        lambda: Claim.objects.annotate(one=Value(1)),
    ],
)
def test_a_queryset_that_would_come_back_incomplete_is_refused(db, build):
    with pytest.raises(TypeError, match="A prepared query"):
        prepared(build)()
