import io

from pypdf import PdfReader

from certifications.paper import CERTIFICATION
from pecanclaims.core.files import read
from pecanclaims.core.signing.documents import blank_pdf, current_document
from pecanclaims.core.signing.pdf import merge
from pecanclaims.core.signing.screen import STYLE_ATTRIBUTE, sheet
from pecanclaims.core.signing.status import signing_status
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
