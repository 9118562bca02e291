"""Tables in Parquet files."""

from typing import Any

from sidesway.errors import ModelError


def arrow(file: str) -> Any:
    """PyArrow, which this file needs."""
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise ModelError(f"{file}: a Parquet file needs PyArrow. Run: pip install pyarrow") from None
    return pyarrow
