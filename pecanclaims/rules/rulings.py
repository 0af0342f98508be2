"""This product's reading where the publications are silent or disagree. docs/rules.md gives the reasons."""

from enum import IntEnum


class Rulings(IntEnum):
    """The sets of rulings that claims have been finalized under. A finalized claim stores its own."""

    BEFORE_R12 = 1
    CURRENT = 2


RULINGS = {
    "R1": "Percents of damage keep three places, as in the handbook and in the Crop Provisions' own example.",
    "R2": "If any dying tree that was to be removed is left standing, no dying tree of that loss is paid.",
    "R3": (
        "From 2023, a line with more than .800 of its sample destroyed counts as 1.000, "
        "provided that no destroyed kind on it has a factor below 1.000, unless R12 excuses it."
    ),
    "R4": "Where RM2 was elected, trees to be dehorned, reset or pruned still take the RM1 price.",
    "R5": "Under the Occurrence Loss Option each loss stands alone, so one below the trigger is never paid.",
    "R6": (
        "The amount held for set out is the same part of the indemnity as the set out cost of the destroyed "
        "native trees is of the loss's damage."
    ),
    "R7": "CTV pays only on a loss on which the base policy pays, but CTV damage always carries forward.",
    "R8": "The fully damaged part of a CTV indemnity is 1 less the destroyed part, so the two make 100%.",
    "R9": "CAT is 50% coverage at 55% of the price, with no OLO, CTV or optional units.",
    "R10": "No tree, stand or stage-block is counted above 100% of its value in one crop year.",
    "R11": "Where shares differ in a unit, the share is their average weighted by the crop year's damage.",
    "R12": (
        "Trees intended are an estimate. Where none of a destroyed kind is left, removing nine tenths of the "
        "dying trees counts as complete, and a shortfall of the other kinds keeps the 80% rule as long as "
        "more than .800 was removed."
    ),
    "R13": "A tree to prune that was dehorned counts as pruned. Any other change of practice earns nothing.",
    "R14": (
        "A crop year's CTV amounts, due and held, never add up to more than the limit. "
        "The amount held gives way first."
    ),
    "R15": "Protection, unit value and deductible are rounded on each line, then added.",
    "R16": (
        "Protection is fixed by what was reported. Trees found to be of another type, practice or stage have "
        "a line of their own, with no trees reported."
    ),
    "R17": (
        "A claim denied whole, or closed without its certification, carries no damage forward. One closed "
        "because the insured would not sign does, and its indemnity is an earlier one. None is payable. "
        "A loss settled on paper takes its place in order of date, before or after the claims."
    ),
    "R18": (
        "Where the share has risen since an earlier loss, this loss pays no more than its own addition to "
        "the damage above the deductible, at its own share. Where it has fallen, "
        "CP 13(a) is followed as written."
    ),
    "R19": (
        "Simple interest runs on each dollar finally found due, from the 61st day after the signed claim "
        "that first asked for it until it is paid, at the rate entered for each half year."
    ),
}

# What each ruling interprets. Paper cites these, since a ruling's number means nothing outside this app.
CITATIONS = {
    "R1": "CP 1",
    "R2": "CP 13(i)(1)",
    "R3": "CP 13(e)",
    "R4": "LASH Exhibit 2, damage value",
    "R5": "CP 15(d)",
    "R6": "CP 13(j)",
    "R7": "CTVE 11(a) and (b)(2)",
    "R8": "CTVE 11(b)(2)",
    "R9": "7 CFR 402.4",
    "R10": "CP 13(f)",
    "R11": "CP 13(a)(2)",
    "R12": "CP 13(i)",
    "R13": "CP 13(i)(2)",
    "R14": "CTVE 11(b)(3) and 12(c)",
    "R15": "LASH Exhibit 4, item 15",
    "R16": "CP 1, amount of protection",
    "R17": "CP 13(a)(2)",
    "R18": "CP 1, share, and 13(a)(2)",
    "R19": "Basic Provisions 26",
}
