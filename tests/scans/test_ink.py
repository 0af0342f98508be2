"""The hard cases of telling a signed box from an empty one."""

import random

import numpy as np
import pytest
from PIL import Image

from pecanclaims.core.scans.reading import read_pages
from pecanclaims.core.uploads import check_upload
from pecanclaims.workflow.paper import PRODUCTION

from . import paper


def ink_on(picture):
    [page] = read_pages(check_upload(paper.as_fax([picture]), name="fax.tif", allow_pdf=True))
    return page.ink


def test_the_specks_of_a_bad_line_are_not_writing(sheets):
    page = sheets[0].signed("adjuster").picture.convert("L")
    levels = np.asarray(page.resize((page.width, page.height // 2), Image.Resampling.BOX))
    specks = np.random.default_rng(0).random(levels.shape) < 0.005
    assert ink_on(Image.fromarray((levels > 170) ^ specks)) == {"insured": False, "adjuster": True}


@pytest.mark.parametrize("pen", ["marker", "ballpoint"])
def test_writing_that_fills_a_small_box_is_not_taken_for_grain(appraised, pen):
    page = paper.sheets_of(PRODUCTION, appraised)[-1]
    for seed in range(3):
        page = page.signed("insured", pen=pen, seed=seed, length=110)
    assert ink_on(paper.fax(page.picture, random.Random(1))) == {"insured": True, "adjuster": False}
