"""probabilistic/draws.parquet: a row for each area, year and draw, a column for each indicator."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.api.filters import Choice, area_key, listed, one_of, select
from edupop.dimensions import Floats
from edupop.errors import EdupopError
from edupop.files.stored import replacing
from edupop.publish.results import Results
from edupop.settings.probabilistic import INDICATORS
from edupop.tables.parquet import FORMAT_VERSION
from edupop.tables.stages.probabilistic import DRAWS

_KEYS = {"area": pa.string(), "year": pa.int32(), "draw": pa.int32()}
# Seven digits are enough for all but the counts, and halve a large file.
_SCHEMA = pa.schema(
    _KEYS | {name: pa.float64() if name == "population" else pa.float32() for name in INDICATORS}
)


def write_draws(path: Path, by_area: Iterable[tuple[str, Floats]], years: Sequence[int]) -> None:
    """Each area is a row group, so that it is written and read without the others."""
    with (
        replacing(path) as partial,
        pq.ParquetWriter(
            partial,
            _SCHEMA,
            compression="zstd",
            use_dictionary=list(_KEYS),
            use_byte_stream_split=list(INDICATORS),
            write_statistics=list(_KEYS),
            store_schema=False,
        ) as writer,
    ):
        for area, values in by_area:
            year, draw = np.meshgrid(years, np.arange(1, values.shape[-1] + 1), indexing="ij")
            numbers = (pa.array(x.ravel(), from_pandas=True) for x in (year, draw, *values))
            table = pa.table([pa.repeat(area, year.size), *numbers], names=_SCHEMA.names)
            writer.write_table(table.cast(_SCHEMA))
        writer.add_key_value_metadata({"edupop_format_version": str(FORMAT_VERSION)})


def draws(
    results: Results,
    area: Choice = None,
    indicator: Choice = None,
    year: Choice = None,
    draw: Choice = None,
) -> pd.DataFrame:
    """The published draws: columns `area`, `year` and `draw`, then one for each indicator.

    Each filter is one value or several, and None keeps all. An area is a country's name or code,
    a region or a group. A draw's number stands for the same future in every area.
    """
    path = results.folder / f"{DRAWS}.parquet"
    if not results.has(DRAWS):
        raise EdupopError(f"{results.folder} has no draws. Build it with --target probabilistic.")
    names = INDICATORS if indicator is None else _chosen(indicator, INDICATORS, "drawn indicator")
    try:
        with pq.ParquetFile(path, read_dictionary=["area"]) as file:
            groups = [file.metadata.row_group(x) for x in range(file.num_row_groups)]
            areas = [group.column(0).statistics.min for group in groups]
            wanted = areas if area is None else _areas(area, areas, results)
            keys = file.read_row_group(0, ["year", "draw"]).to_pandas()  # the same in every area
            rows = select(keys, {"year": year, "draw": draw}).index.to_numpy()
            columns = [*_KEYS, *names]
            parts = [file.read_row_group(areas.index(x), columns).take(rows) for x in wanted]
            table = pa.concat_tables(parts or [file.schema_arrow.empty_table().select(columns)])
    except (OSError, pa.ArrowException) as error:
        raise EdupopError(f"{path} cannot be read as Parquet: {error}") from None
    return table.replace_schema_metadata().to_pandas()


def _chosen(choice: Choice, known: Sequence[str], what: str) -> list[str]:
    return list(dict.fromkeys(str(one_of(text, known, what)) for text in listed(choice)))


def _areas(choice: Choice, known: Sequence[str], results: Results) -> list[str]:
    """The forecast regions are areas of the draws alone."""
    own = {name.casefold() for name in known}
    keys = [x if x.casefold() in own else area_key(results.areas, x) for x in listed(choice)]
    return _chosen(keys, known, "area")
