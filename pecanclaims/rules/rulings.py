"""This product's reading where the publications are silent or disagree. docs/rules.md gives the reasons."""

RULINGS = {
    "R1": "Percents of damage keep three places, as in the handbook and in the Crop Provisions' own example.",
    "R2": "If any dying tree that was to be removed is left standing, no dying tree of that loss is paid.",
    "R3": (
        "From 2023, a line with more than .800 of its sample destroyed counts as 1.000, "
        "provided that no destroyed kind on it has a factor below 1.000."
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
}
