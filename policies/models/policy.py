"""Who is insured, for which crop year, on which trees."""

from decimal import Decimal

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope, User
from pecanclaims.core.names import NAME_LENGTH
from pecanclaims.core.signing.stored import StoredSignatures
from pecanclaims.rules.editions import NATIVE_TYPE, Edition, edition_for
from pecanclaims.rules.insurability import why_lease_fails

from .columns import STAGES, fraction_check, optional_factor, optional_year, share
from .ordering import block_order


class Insured(Record):
    name = models.CharField("name of insured", max_length=NAME_LENGTH)
    address = models.TextField(max_length=300, blank=True)
    phone = models.CharField(max_length=30, blank=True)
    email = models.EmailField(blank=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Policy(Record):
    class PriceBasis(models.TextChoices):
        RM1 = "RM1", "RM1, remove"
        RM2 = "RM2", "RM2, replace"

    insured = models.ForeignKey(Insured, on_delete=models.PROTECT, related_name="policies")
    number = models.CharField("policy number", max_length=20)
    crop_year = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=2)
    county = models.CharField(max_length=60)
    county_code = models.CharField(max_length=3)
    agency = models.CharField(max_length=NAME_LENGTH, blank=True)
    cat = models.BooleanField("CAT", default=False)
    olo = models.BooleanField("Occurrence Loss Option", default=False)
    ctv = models.BooleanField("CTV endorsement", default=False)
    price_basis = models.CharField(max_length=3, choices=PriceBasis, default=PriceBasis.RM1)
    first_crop_year = optional_year("first crop year of coverage")
    transferred = models.BooleanField("transferred from another insurer", default=False)
    premium_adjustment = optional_factor("premium adjustment factor", most=None)
    assignee = models.CharField("assignee of indemnity", max_length=NAME_LENGTH, blank=True)
    entered_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    # Of a policy that was entered in error, such as a duplicate. The history has the reason.
    voided_on = models.DateField("void since", null=True, blank=True)

    # Stands in for `prefetch_related`, since a signature has no foreign key to its policy.
    prefetched_signatures: StoredSignatures | None = None

    class Meta:
        verbose_name_plural = "policies"
        # A storm's page lists a county's policies in this order.
        indexes = [models.Index(fields=["crop_year", "state", "county_code"], name="policy_by_county")]
        constraints = [
            models.UniqueConstraint(fields=["number", "crop_year"], name="one_policy_a_crop_year"),
            models.CheckConstraint(
                condition=models.Q(cat=False) | models.Q(olo=False, ctv=False),
                name="cat_has_no_options",
                violation_error_message="CAT cannot be combined with OLO or the CTV endorsement.",
            ),
        ]

    def __str__(self) -> str:
        return f"Policy {self.number} ({self.crop_year})"

    def scope(self) -> Scope:
        return Scope(self.pk)

    def get_absolute_url(self) -> str:
        return reverse("policies:detail", args=[self.pk])

    @property
    def edition(self) -> Edition:
        return edition_for(self.crop_year)

    @property
    def options(self) -> list[str]:
        chosen = [name for name, on in (("CAT", self.cat), ("OLO", self.olo), ("CTV", self.ctv)) if on]
        return chosen + ([self.price_basis] if self.edition.price_bases else [])


class Election(Record):
    """Coverage level and price percentage for one type (CP 3). A CAT policy needs none."""

    policy = models.ForeignKey(Policy, on_delete=models.CASCADE, related_name="elections")
    type_code = models.CharField("type", max_length=3)
    coverage = models.DecimalField("coverage level", max_digits=3, decimal_places=2)
    price_percent = models.DecimalField(
        "price percentage", max_digits=4, decimal_places=3, default=Decimal(1)
    )

    class Meta:
        ordering = ["type_code"]
        constraints = [
            models.UniqueConstraint(fields=["policy", "type_code"], name="one_election_a_type"),
            fraction_check("coverage", "coverage_is_a_fraction"),
            fraction_check("price_percent", "price_percent_is_a_fraction"),
        ]

    def __str__(self) -> str:
        return f"Type {self.type_code}"

    def scope(self) -> Scope:
        return Scope(self.policy_id)


class Unit(Record):
    class Structure(models.TextChoices):
        BASIC = "BU", "Basic unit"
        OPTIONAL = "OU", "Optional unit"
        ENTERPRISE = "EU", "Enterprise unit"

    class Division(models.TextChoices):
        NON_CONTIGUOUS = "non_contiguous", "It is on non-contiguous land"
        SEPARATE_ORCHARD = (
            "separate_orchard",
            "It is a separate orchard that meets the Special Provisions’ distance and acreage",
        )

    policy = models.ForeignKey(Policy, on_delete=models.PROTECT, related_name="units")
    number = models.CharField("unit number", max_length=10)
    location = models.CharField("location description", max_length=200, blank=True)
    structure = models.CharField("unit structure", max_length=2, choices=Structure, default=Structure.BASIC)
    division = models.CharField("why it is an optional unit", max_length=16, choices=Division, blank=True)
    tenant = models.BooleanField("the insured is a tenant", default=False)
    lease_ends = models.DateField("lease on file runs to", null=True, blank=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["policy", "number"], name="one_unit_a_number")]

    def __str__(self) -> str:
        return f"Unit {self.number}"

    def scope(self) -> Scope:
        return Scope(self.policy_id)

    def get_absolute_url(self) -> str:
        return reverse("policies:unit", args=[self.pk])

    @property
    def why_no_ctv(self) -> str:
        """Why the policy's CTV endorsement does not reach this unit, if it does not."""
        policy = self.policy
        if not (policy.ctv and self.tenant and self.lease_ends):
            return ""
        reason = why_lease_fails(policy.crop_year, self.lease_ends, ctv=True)
        return reason and f"{reason} This one ends sooner, so the unit has no CTV."

    @property
    def has_ctv(self) -> bool:
        return self.policy.ctv and not self.why_no_ctv


class StageBlock(Record):
    """One line of the Production Worksheet. Computed from the unit's PAWs, never typed."""

    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="stage_blocks")
    field_id = models.CharField("field ID", max_length=16)
    block_number = models.CharField(max_length=10)
    stage = models.CharField(max_length=3, choices=STAGES)
    type_code = models.CharField("type", max_length=3)
    practice_code = models.CharField("practice", max_length=3)
    share = share()
    set_out_year = optional_year("crop year of set out")
    reported = models.PositiveIntegerField("total reported trees")
    actual = models.PositiveIntegerField("total trees")

    class Meta:
        verbose_name = "stage-block"
        ordering = [*block_order("block_number"), "stage", "type_code", "practice_code"]
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "block_number", "stage", "type_code", "practice_code"], name="one_stage_block"
            ),
            models.UniqueConstraint(fields=["unit", "field_id"], name="one_field_id"),
        ]

    def __str__(self) -> str:
        return f"{self.field_id} (stage {self.stage})"

    def scope(self) -> Scope:
        return self.unit.scope()

    @property
    def native(self) -> bool:
        return self.type_code == NATIVE_TYPE
