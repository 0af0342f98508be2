"""One small file of each kind, with made-up values, that together open and tally a claim."""

import io

import pytest

from pecanclaims.core.tables.problems import TableError
from pecanclaims.imports import services
from pecanclaims.imports.kinds import KINDS
from pecanclaims.imports.reading import read_file

PRICES = """\
crop_year,state,county_code,type,practice,stage,tree_price,ctv_min,ctv_max,premium_rate
2026,GA,095,791,002,II,253.00,78,102,0.006
2026,GA,095,791,002,III,290.50,177,1212,0.006
"""
FACTORS = """\
crop_year,state,county_code,type,practice,stage,dehorn_factor,prune_up_to,prune_factor,limb_adjustment
2026,GA,095,,,II,0.101,0.300,0.045,0.100
2026,GA,095,,,II,0.101,0.900,0.080,0.100
2026,GA,095,,,III,0.101,0.900,0.069,0.100
"""
POLICIES = """\
policy_number,crop_year,insured,address,state,county,county_code,olo,unit_number,block,stage,trees,type,\
practice,coverage,share,acres,set_out_year
0012345,2026,Peña Orchards,1 Grove Road,GA,Dougherty,095,no,00010000BU,1A,II,1000,791,002,0.75,1.000,40.5,2012
0012345,2026,Peña Orchards,1 Grove Road,GA,Dougherty,095,no,00010000BU,2A,III,1100,791,002,0.75,1.000,45,2001
0012346,2026,Oak Hill Farms,2 Oak Lane,GA,Dougherty,095,yes,00010000BU,001,III,500,791,002,0.70,0.500,20,1995
"""
NOTICES = """\
policy_number,unit_number,damaged_on,notice_on,cause,event,adjuster
0012345,00010000BU,2025-09-19,2025-09-20,wind,Hurricane,ada
0012346,00010000BU,2025-09-19,2025-09-22,wind,Hurricane,
"""
TALLY = """\
field_id,tree,condition,canopy_loss,stand_trees
1A,1,undamaged,,100
1A,2,dehorn,,100
1A,3,prune,0.400,100
2A,1,DDM,,500
"""
ADM = """\
Record Type Code|Commodity Year|Commodity Code|Insurance Plan Code|State Code|County Code|Sub County Code|\
Type Code|Practice Code|Insurance Option Code|Range Class Code|Established Price|\
Reference Maximum Dollar Amount|Minimum Dollar Amount|Maximum Dollar Amount|Deleted Date
A00810|2026|0041|01|17|001||016|003|||4.5000||||
A00810|2026|0284|40|13|095||791|002||D02||253.0000|||
A00810|2026|0284|40|13|095||791|002|CV|D02|||78|102|
A00810|2026|0284|40|13|095||791|002||D02||199.0000|||20250301
A00810|2026|0284|41|13|095||791|002||D03||111.0000|||
A00810|2026|0207|40|12|027||791|002||D03||55.0000|||
"""
FILES = {
    "prices": PRICES,
    "adm": ADM,
    "factors": FACTORS,
    "policies": POLICIES,
    "notices": NOTICES,
    "tally": TALLY,
}


def read(key, content, **options):
    return read_file(
        KINDS[key], io.BytesIO(content.encode() if isinstance(content, str) else content), **options
    )


def load(key, content=None, *, user=None, claim=None, apply=True):
    table = read(key, content or FILES[key])
    return services.import_table(
        user=user, kind=KINDS[key], table=table, file_name=f"{key}.csv", claim=claim, apply=apply
    )


def counts(batch):
    return batch.added, batch.changed, batch.unchanged


def refusal(key, content, **options):
    with pytest.raises(TableError) as refused:
        load(key, content, **options)
    return str(refused.value)


def many_policies(count):
    header = "policy_number,crop_year,insured,address,state,county,county_code,unit_number,block,stage,trees"
    rest = "GA,Baker,007,00010000BU,1,III,100,791,002,100%,75"
    rows = "".join(f"7{n:06},2026,Grower {n},{n} Grove Road,{rest}\n" for n in range(count))
    return f"{header},type,practice,share,coverage\n{rows}"
