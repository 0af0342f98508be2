"""The baseline for printing: a document's own content and styles, with every grid an auto-layout table."""

import re

import segno
from django.template.loader import render_to_string
from django.utils.html import format_html_join

from pecanclaims.core.signing.paper import paper_form
from pecanclaims.core.signing.pdf import STYLES, stylesheet_names

AUTO_LAYOUT = "table { table-layout: auto; } .trees td { padding: 0 2pt; text-align: center; }"
HEADINGS = ("Tree", "24", "25", "26", "27", "28")
SIDE_BY_SIDE = 5


def plain_form(document):
    """Its HTML and its CSS."""
    template, printed = paper_form(document.form).template, document.printed
    html = render_to_string(template, printed | {"qr": segno.make(printed["url"]).svg_data_uri(border=0)})
    tables = (_table(sheet["rows"]) for sheet in printed["content"].get("sheets", []))
    html = re.sub(r'<div class="ruled">.*?</div>', lambda _: next(tables), html, flags=re.DOTALL)
    return html, "".join((STYLES / name).read_text() for name in stylesheet_names(template)) + AUTO_LAYOUT


def _table(trees):
    depth = len(trees) // SIDE_BY_SIDE
    filled = [[*tree, *[""] * (len(HEADINGS) - len(tree))] for tree in trees]
    rows = [
        HEADINGS * SIDE_BY_SIDE,
        *([cell for tree in filled[n::depth] for cell in tree] for n in range(depth)),
    ]
    cells = (format_html_join("", "<td>{}</td>", zip(row)) for row in rows)
    return f'<table class="grid trees">{format_html_join("", "<tr>{}</tr>", zip(cells))}</table>'
