"""probabilistic/draws.parquet: a row for each area, year and draw, a column for each indicator."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.foundations.dimensions import Floats
from edupop.foundations.files.stored import replacing
from edupop.pipeline.parquet import FORMAT_VERSION
from edupop.stages.probabilistic.settings import INDICATORS

KEYS = {"area": pa.string(), "year": pa.int32(), "draw": pa.int32()}
# Seven digits are enough for all but the counts, and halve a large file.
_SCHEMA = pa.schema(
    KEYS | {name: pa.float64() if name == "population" else pa.float32() for name in INDICATORS}
)


def write_draws(path: Path, by_area: Iterable[tuple[str, Floats]], years: Sequence[int]) -> None:
    """Each area is a row group, so that it is written and read without the others."""
    with (
        replacing(path) as partial,
        pq.ParquetWriter(
            partial,
            _SCHEMA,
            compression="zstd",
            use_dictionary=list(KEYS),
            use_byte_stream_split=list(INDICATORS),
            write_statistics=list(KEYS),
            store_schema=False,
        ) as writer,
    ):
        for area, values in by_area:
            year, draw = np.meshgrid(years, np.arange(1, values.shape[-1] + 1), indexing="ij")
            numbers = (pa.array(x.ravel(), from_pandas=True) for x in (year, draw, *values))
            table = pa.table([pa.repeat(area, year.size), *numbers], names=_SCHEMA.names)
            writer.write_table(table.cast(_SCHEMA))
        writer.add_key_value_metadata({"edupop_format_version": str(FORMAT_VERSION)})
