"""Parquet files that carry a format version and have the same bytes on every build."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing

FORMAT_VERSION = 1
TABLE = ".parquet"  # the ending of a table's file
_VERSION_KEY = "edupop_format_version"


def write_table(path: Path, frame: pd.DataFrame) -> None:
    """Write a table, which replaces an earlier file only once it is complete."""
    table = pa.Table.from_pandas(frame, preserve_index=False, nthreads=1).replace_schema_metadata()
    repetitive = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    # Without Arrow's own schema in the file, every reader sees categoricals as plain text.
    with (
        replacing(path) as partial,
        pq.ParquetWriter(
            partial, table.schema, compression="zstd", use_dictionary=repetitive, store_schema=False
        ) as writer,
    ):
        writer.write_table(table)
        writer.add_key_value_metadata({_VERSION_KEY: str(FORMAT_VERSION)})


def read_table(path: Path, where: Mapping[str, Sequence[object]] | None = None) -> pd.DataFrame:
    """Read a table, with text as categoricals. `where` keeps rows by the values of columns."""
    try:
        schema = pq.read_metadata(path).schema
        text = [column.name for column in schema if column.physical_type == "BYTE_ARRAY"]
        with pq.ParquetFile(path, read_dictionary=text) as file:
            frame = file.read().replace_schema_metadata().to_pandas()
    except (OSError, pa.ArrowException) as error:
        raise EdupopError(f"{path} cannot be read as Parquet: {error}") from None
    for column, values in (where or {}).items():
        frame = frame[frame[column].isin(values)].reset_index(drop=True)
    return frame
