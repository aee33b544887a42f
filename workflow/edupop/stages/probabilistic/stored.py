"""The files that hold draws: the batches that jobs hand over, and probabilistic/draws.parquet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing
from edupop.pipeline.parquet import FORMAT_VERSION
from edupop.stages.probabilistic.settings import INDICATORS

KEYS = {"area": pa.string(), "year": pa.int32(), "draw": pa.int32()}
# Seven digits are enough for all but the counts, and halve a large file.
_SCHEMA = pa.schema(
    KEYS | {name: pa.float64() if name == "population" else pa.float32() for name in INDICATORS}
)


def write_draws(path: Path, by_area: Iterable[tuple[str, Floats]], years: Sequence[int]) -> None:
    """Write a row for each area, year and draw, and a column for each indicator."""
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
        for area, values in by_area:  # a row group each, which can be read without the others
            year, draw = np.meshgrid(years, np.arange(1, values.shape[-1] + 1), indexing="ij")
            numbers = (pa.array(x.ravel(), from_pandas=True) for x in (year, draw, *values))
            table = pa.table([pa.repeat(area, year.size), *numbers], names=_SCHEMA.names)
            writer.write_table(table.cast(_SCHEMA))
        writer.add_key_value_metadata({"edupop_format_version": str(FORMAT_VERSION)})


def write_batch(path: Path, indicators: Callable[[int], Floats], draws: Sequence[int]) -> None:
    """Write the indicators of these draws as a NumPy file, [area, draw, indicator, year]."""
    first = indicators(draws[0])
    values = np.empty((len(first), len(draws), *first.shape[1:]))
    for index, draw in enumerate(draws):
        values[:, index] = indicators(draw) if index else first
    with replacing(path) as partial, partial.open("wb") as stream:
        np.save(stream, values)


def read_by_area(
    paths: Sequence[Path], areas: Sequence[str], most: int | None = None
) -> Iterator[tuple[str, Floats]]:
    """Yield each area with its draws, [indicator, year, draw]: all, or the first `most`."""
    for index, area in enumerate(areas):
        parts: list[Floats] = []
        for path in paths:
            if most is None or sum(map(len, parts)) < most:
                parts.append(_area_in(path, index))
        yield area, np.ascontiguousarray(np.moveaxis(np.concatenate(parts)[:most], 0, -1))


def _area_in(path: Path, index: int) -> Floats:
    """Read one area. The file is mapped anew, or all read of it so far would count as memory."""
    try:
        return np.array(np.load(path, mmap_mode="r")[index])
    except (ValueError, EOFError):
        path.unlink()
        raise EdupopError(f"{path} is damaged. Build again to remake it.") from None
