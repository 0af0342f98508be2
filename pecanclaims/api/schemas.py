"""What the API reads and answers. Dollars are whole numbers, codes and decimals strings, dates ISO."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any

from ninja import Field, Schema
from pydantic import AliasChoices, ConfigDict, StringConstraints

from appraisals.models import Status
from appraisals.models.claim import NOTICE_CAUSES
from pecanclaims.queues.models import Standing, Step
from pecanclaims.workflow.payments.models import Part, State

# No database takes a NUL in text.
Text = Annotated[str, StringConstraints(strip_whitespace=True, pattern=r"^[^\x00]*$")]
# One list of choices: for a union, pydantic would add each member's name to the place of an error.
NoticeCause = StrEnum("NoticeCause", {cause.upper(): cause for cause in NOTICE_CAUSES})  # type: ignore[misc]


class Input(Schema):
    # A misspelt key must not pass for an absent one.
    model_config = ConfigDict(extra="forbid")


class StageBlock(Schema):
    field_id: str
    stage: str
    type_code: str
    practice_code: str
    share: Decimal
    reported: int
    actual: int


class Unit(Schema):
    number: str
    location: str
    stage_blocks: list[StageBlock]


class Election(Schema):
    type_code: str
    coverage: Decimal
    price_percent: Decimal


class Policy(Schema):
    id: int
    number: str
    crop_year: int
    insured: str = Field(validation_alias="insured.name")
    state: str
    county: str
    county_code: str
    cat: bool
    olo: bool
    ctv: bool
    assignee: str
    voided_on: date | None = Field(description="Null unless the policy was entered in error.")
    elections: list[Election]
    units: list[Unit]


class CauseOfDamage(Input):
    cause: NoticeCause = Field(description="An `uninsured` one has a name and no percent.")
    percent: int | None = Field(None, ge=1, le=100, description="100 if left out on a lone cause.")
    name: Text = Field("", max_length=40, description="The event, such as the storm’s name.")


class Finalization(Schema):
    at: datetime
    indemnity: int
    due_at_claim: int
    held_for_set_out: int
    ctv_indemnity: int
    ctv_due_at_claim: int
    held_for_replanting: int


class Money(Schema):
    losses: int = Field(description="1 for the claim that counts for its loss, and 0 for any other.")
    indemnity: int = Field(description="0 unless the claim is finalized and in force.")
    ctv_indemnity: int
    estimated: int
    paid: int = Field(description="Less what was recovered.")
    to_pay: int
    waiting: int
    to_recover: int
    recovery_waiting: int
    held: int
    forfeited: int = Field(validation_alias=AliasChoices("lost", "forfeited"))
    interest: int


class Claim(Schema):
    number: str = Field(validation_alias="claim.number")
    status: Status = Field(validation_alias="claim.status")
    step: Step
    policy_id: int = Field(validation_alias="claim.unit.policy_id")
    policy: str = Field(validation_alias="claim.unit.policy.number")
    crop_year: int = Field(validation_alias="claim.unit.policy.crop_year")
    unit: str = Field(validation_alias="claim.unit.number")
    insured: str = Field(validation_alias="claim.unit.policy.insured.name")
    adjuster: str | None = Field(None, validation_alias="claim.adjuster.username")
    corrects: str | None = Field(None, validation_alias="claim.corrects.number")
    damaged_on: date = Field(validation_alias="claim.damaged_on")
    notice_on: date = Field(validation_alias="claim.notice_on")
    inspected_on: date | None = Field(validation_alias="claim.inspected_on")
    causes: list[CauseOfDamage] = Field(validation_alias="claim.causes")
    storm: str | None = Field(None, validation_alias="storm.name", description="The name of its storm.")
    deadline: str = Field(description="The next deadline; empty if none is running.")
    due_on: date | None
    finalization: Finalization | None = Field(description="Null until the claim is finalized.")
    money: Money = Field(description="Each adds up, over all claims, to the total on the pages.")
    closed_on: date | None = Field(
        None, validation_alias="claim.closed_on", description="If it ended unpaid."
    )
    closed_reason: str = Field("", validation_alias="claim.closed_reason")

    @staticmethod
    def resolve_due_on(standing: Standing) -> date | None:
        return standing.due_on if standing.deadline else None

    @staticmethod
    def resolve_money(standing: Standing) -> Standing:
        return standing

    @staticmethod
    def resolve_finalization(standing: Standing) -> object:
        return getattr(standing.claim, "finalization", None)


class Notice(Input):
    policy: Text = Field(
        max_length=20, description="The policy number. The date of damage gives the crop year."
    )
    unit: Text = Field(max_length=10, description="The unit number.")
    damaged_on: date
    discovered_on: date | None = Field(None, description="The date of damage, if left out.")
    notice_on: date
    causes: list[CauseOfDamage] = Field(min_length=1)
    number: Text = Field("", max_length=24, description="Your claim number; one is made if left out.")
    adjuster: Text = Field("", max_length=150, description="A user name. An adjuster’s notice is their own.")
    late_notice_reason: Text = Field("", max_length=2000)
    second_notice: bool = Field(False, description="True for a separate loss on the same unit and date.")


class Blocker(Schema):
    code: str
    reason: str
    source: str
    url: str = Field(description="The page that clears it.")


class PaperForm(Schema):
    key: str
    title: str
    content: dict[str, Any] = Field(description="Everything that the form shows, formatted as printed.")
    pdf: str = Field(description="The address of its PDF.")


class Worksheets(Schema):
    estimate: bool = Field(description="True while the dollars rest on work that is not yet certified.")
    figures: dict[str, Any] | None = Field(
        description="This loss as settled; null while an input is missing."
    )
    forms: list[PaperForm]


class VoidedRecord(Schema):
    paid_on: date
    reference: str
    voided_on: date = Field(validation_alias="voiding.voided_on")
    reason: str = Field(validation_alias="voiding.reason")


class Payment(Schema):
    id: int
    version: int
    claim: str = Field(validation_alias="claim.number")
    part: Part
    state: State = Field(
        validation_alias=AliasChoices("shown_state", "state"), description="Pay only if due."
    )
    waits_for: str = Field("", description="Why it may not be paid now, while it is waiting.")
    amount: int
    superseded: bool = Field(
        False,
        validation_alias=AliasChoices("is_superseded", "superseded"),
        description="If so, `amount` no longer stands.",
    )
    forfeited: int = Field(
        validation_alias=AliasChoices("lost", "forfeited"), description="0 once superseded."
    )
    already_paid: int = Field(description="On the claims that this one corrects, or set off on the unit.")
    payable: int | None = Field(description="Null while held; negative for a recovery.")
    due_on: date | None
    payee: str
    assignee: str
    transferee: str = ""
    paid_on: date | None = Field(None, validation_alias="remittance.paid_on")
    reference: str | None = Field(None, validation_alias="remittance.reference")
    voided: list[VoidedRecord] = Field(description="Records of it as paid that were mistaken, oldest first.")


class Remittance(Input):
    version: int = Field(description="The payment’s version as you read it.")
    paid_on: date
    reference: Text = Field(min_length=1, max_length=60)
