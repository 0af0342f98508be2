import base64
import io
import select
import socket
from uuid import uuid4

import pytest
from pypdf import PdfReader

from certifications.paper import CERTIFICATION
from pecanclaims.core.files import read
from pecanclaims.core.signing.documents import blank_pdf, current_document
from pecanclaims.core.signing.pdf import merge, render_pdf
from pecanclaims.core.signing.screen import STYLE_ATTRIBUTE, sheet
from pecanclaims.core.signing.status import signing_status
from tests import cast
from tests.helpers import pdf_text


def test_the_same_form_gives_the_same_bytes(issued):
    first, second = (blank_pdf(CERTIFICATION, issued) for _ in range(2))
    assert first == second
    assert merge([("One", first)]) == merge([("One", second)])


def test_every_page_has_the_reference_the_code_and_its_number(issued):
    issued.remarks = "A long remark.\n" * 90
    document = current_document(CERTIFICATION, issued)
    pages = [
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(read(document.pdf))).pages
    ]
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert f"2026-00001 · Version {document.code}" in page
        assert f"Page {number} of {len(pages)}" in page


def test_a_certification_is_still_tagged_once_its_codes_are_stamped_on(issued):
    form = PdfReader(io.BytesIO(read(current_document(CERTIFICATION, issued).pdf)))
    assert form.root_object["/MarkInfo"]["/Marked"] and form.root_object["/Lang"] == "en"
    assert form.root_object["/StructTreeRoot"]["/K"] and "/StructParents" in form.pages[0]
    assert form.pages[0].get_contents().get_data().startswith(b"/Artifact BMC")


def test_a_users_text_stays_text_on_paper_and_on_screen(issued):
    issued.remarks = '<b style="x">Müller & Söhne</b>'
    assert issued.remarks in pdf_text(read(current_document(CERTIFICATION, issued).pdf))
    assert "&lt;b style=&quot;x&quot;&gt;" in sheet(signing_status(CERTIFICATION, issued))["html"]


def test_style_attributes_are_left_out_on_screen():
    assert STYLE_ATTRIBUTE.sub(r"\1", '<col class="a" style="width: 9%">') == '<col class="a">'


def test_a_packet_keeps_what_marks_it_as_pdf_a(issued):
    part = blank_pdf(CERTIFICATION, issued)
    packet = PdfReader(io.BytesIO(merge([("One", part), ("Two", part)])))
    assert [item.title for item in packet.outline] == ["One", "Two"]
    assert (packet.xmp_metadata.pdfaid_part, packet.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert packet.root_object["/OutputIntents"][0]["/DestOutputProfile"].get_data()
    assert len(packet.trailer["/ID"]) == 2


@pytest.fixture
def printed(settings, tmp_path):
    """Prints a piece of HTML as a form would be."""
    settings.TEMPLATES = [settings.TEMPLATES[0] | {"DIRS": [tmp_path]}]

    def render(html):
        name = f"{uuid4()}.html"  # Django keeps a template that it has read.
        (tmp_path / name).write_text(html, encoding="utf-8")
        return render_pdf(name, {})

    return render


@pytest.mark.parametrize(
    ("text", "missing"), [("✓ × − – “Peña” Nguyễn Łukasz ½ ° · → …", False), ("\U0010fff0", True)]
)
def test_the_forms_marks_and_accented_names_all_have_glyphs(printed, caplog, text, missing):
    printed(f"<p>{text}</p><h1>{text}</h1>")
    assert (".notdef" in caplog.text) is missing


def test_a_pdf_fetches_nothing_from_a_server_or_the_disk(printed, tmp_path):
    (tmp_path / "picture.png").write_bytes(cast.png())
    inline = f"data:image/png;base64,{base64.b64encode(cast.png()).decode()}"
    with socket.create_server(("127.0.0.1", 0)) as server:
        sources = [
            inline,
            (tmp_path / "picture.png").as_uri(),
            f"http://127.0.0.1:{server.getsockname()[1]}/",
        ]
        pages = [PdfReader(io.BytesIO(printed(f'<img src="{source}">'))).pages[0] for source in sources]
        assert select.select([server], [], [], 0)[0] == []
    assert [len(page.images) for page in pages] == [1, 0, 0]
