"""Policies built through the services."""

from decimal import Decimal

from pecanclaims.core.models import Signature, Signer
from pecanclaims.core.signing.paper import version_code
from pecanclaims.core.signing.services import sign
from pecanclaims.core.signing.status import signing_status
from policies import services
from policies.blockers import unit_blockers
from policies.models import Unit
from policies.paper import PAW
from policies.selectors import current_paw
from tests.core.signing.steps import signed_scan

ACTOR = "test"
PLACE = {"crop_year": 2026, "state": "GA", "county_code": "095"}
CODES = {"type_code": "791", "practice_code": "002"}


def policy(name="Pecan Grower", **values):
    insured = services.save_insured(actor=ACTOR, values={"name": name})
    values = {"insured": insured, "number": "2002", "county": "Dougherty", **PLACE, **values}
    made = services.save_policy(actor=ACTOR, values=values)
    services.save_election(actor=ACTOR, policy=made, values={"type_code": "791", "coverage": Decimal(".750")})
    made.refresh_from_db()
    return made


def unit(of=None, number="00010000BU", **values):
    return services.save_unit(actor=ACTOR, policy=of or policy(), values={"number": number, **values})


def trees(count, size, **values):
    """`size` is a stage, or inches."""
    sized = {"diameter_stage": size} if isinstance(size, str) else {"diameter": Decimal(str(size))}
    return {"trees": count, **sized, **values}


def block(of, *groups, number="1A", paw=None, reason="", **values):
    """Adds the block to the current PAW, or changes it."""
    paw = paw or current_paw(of)
    row = paw.blocks.filter(number=number).first()
    return services.save_block(
        actor=ACTOR,
        paw=paw,
        block=row,
        version=row and row.version,
        values={"number": number, **CODES, **values},
        groups=groups,
        reason=reason,
    )


def revise(of):
    return services.revise_paw(actor=ACTOR, unit=of, reason="Counted in the orchard")


def price(stage, **values):
    return services.save_price(actor=ACTOR, values={**PLACE, **CODES, "stage": stage, **values})


def change(of, **values):
    of.refresh_from_db()
    return services.save_policy(actor=ACTOR, policy=of, values=values, version=of.version)


def signed(record, user, *signers, form=PAW):
    for signer in signers or [Signer.ADJUSTER]:
        how = {"method": Signature.Method.SCREEN}
        if signer == Signer.INSURED:
            scan = signed_scan(signing_status(form, record))
            how = {"method": Signature.Method.PAPER, "name": "Pecan Grower", "scan": scan}
        code = version_code(form, record, form.content(record))
        sign(actor=user, form=form, record=record, signer=signer, code=code, **how)


def lines(of):
    return list(of.stage_blocks.values_list("field_id", "stage", "reported", "actual"))


def blocked(of):
    return [blocker.code for blocker in unit_blockers(Unit.objects.get(pk=of.pk))]
