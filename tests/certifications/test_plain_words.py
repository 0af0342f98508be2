from certifications.paper import CERTIFICATION
from tests.appraisals.builders import many_stage_blocks
from tests.certifications.steps import fill_in


def in_words(claim, certified=None):
    return CERTIFICATION.in_plain_words(CERTIFICATION.content(fill_in(claim, claim.adjuster, certified)))


def test_a_short_form_is_spelled_out_line_by_line(appraised):
    assert len(in_words(appraised)) == 5


def test_a_long_form_spells_out_only_the_lines_that_differ(appraised):
    many_stage_blocks(appraised, 2)
    assert in_words(appraised) == ["On all 11 lines, the work was done on every tree."]
    short, rest = in_words(appraised, {("1A", "FDDH"): 32})
    assert short.startswith("Field 1A: 32 of the 40 badly broken trees were dehorned")
    assert rest == "On the other 10 lines, the work was done on every tree."
