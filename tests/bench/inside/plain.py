"""The baseline for printing: a document's own content and styles, with every grid an auto-layout table."""

import re

from django.template.loader import render_to_string
from django.utils.html import format_html_join

from appraisals.paper.part_three import total_rows
from appraisals.templatetags.appraisals import GRIDS
from pecanclaims.core.signing.paper import paper_form
from pecanclaims.core.signing.pdf import STYLES, stylesheet_names

AUTO_LAYOUT = "table { table-layout: auto; } .trees td { padding: 0 2pt; text-align: center; }"
SIDE_BY_SIDE = {"trees": 5, "totals": 1}


def plain_form(document):
    """Its HTML and its CSS."""
    template, printed = paper_form(document.form).template, document.printed
    html = render_to_string(template, printed)
    tables = (
        _table(name, rows)
        for sheet in printed["content"].get("sheets", [])
        for name, rows in (("trees", sheet["rows"]), ("totals", total_rows(sheet["totals"])))
    )
    html = re.sub(r'<div class="ruled">.*?</div>', lambda _: next(tables), html, flags=re.DOTALL)
    return html, "".join((STYLES / name).read_text() for name in stylesheet_names(template)) + AUTO_LAYOUT


def _table(name, entries):
    headings, groups = [heading for heading, _ in GRIDS[name]], SIDE_BY_SIDE[name]
    depth = len(entries) // groups
    filled = [[*entry, *[""] * (len(headings) - len(entry))] for entry in entries]
    lines = ([cell for entry in filled[n::depth] for cell in entry] for n in range(depth))
    rows = [headings * groups, *lines]
    cells = (format_html_join("", "<td>{}</td>", zip(row)) for row in rows)
    return f'<table class="grid trees">{format_html_join("", "<tr>{}</tr>", zip(cells))}</table>'
