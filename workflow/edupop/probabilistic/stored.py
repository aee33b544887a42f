"""probabilistic/draws.parquet: a row for each area, year and draw, a column for each indicator."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.dimensions import Floats
from edupop.errors import EdupopError, some, suggest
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
    area: str | Iterable[str] | None = None,
    indicator: str | Iterable[str] | None = None,
    year: int | Iterable[int] | None = None,
    draw: int | Iterable[int] | None = None,
) -> pd.DataFrame:
    """The published draws: columns `area`, `year` and `draw`, then one for each indicator.

    Each filter is one value or several, and None keeps all. An area is a country's name or code,
    a region or a group. A draw's number stands for the same future in every area.
    """
    path = results.folder / f"{DRAWS}.parquet"
    if not results.has(DRAWS):
        raise EdupopError(f"{results.folder} has no draws. Build it with --target probabilistic.")
    names = INDICATORS if indicator is None else [_indicator(x) for x in _several(indicator)]
    try:
        with pq.ParquetFile(path, read_dictionary=["area"]) as file:
            groups = [file.metadata.row_group(x) for x in range(file.num_row_groups)]
            areas = [group.column(0).statistics.min for group in groups]
            wanted = areas if area is None else [_area(x, areas, results) for x in _several(area)]
            filters = {
                key: _numbers(key, chosen, file.read_row_group(0, [key])[key].unique().to_pylist())
                for key, chosen in (("year", year), ("draw", draw))
                if chosen is not None
            }
            parts = []
            for name in dict.fromkeys(wanted):
                part = file.read_row_group(areas.index(name), [*_KEYS, *dict.fromkeys(names)])
                for key, numbers in filters.items():
                    part = part.filter(np.isin(part[key], numbers))
                parts.append(part)
    except (OSError, pa.ArrowException) as error:
        raise EdupopError(f"{path} cannot be read as Parquet: {error}") from None
    return pa.concat_tables(parts).replace_schema_metadata().to_pandas()


def _several(chosen: object) -> list[object]:
    found = (
        list(chosen) if isinstance(chosen, Iterable) and not isinstance(chosen, str) else [chosen]
    )
    if not found:
        raise EdupopError("A filter of the draws is empty. Give None to keep everything.")
    return found


def _indicator(text: object) -> str:
    name = str(text).strip().lower()
    if name not in INDICATORS:
        raise EdupopError(f"The draws have no indicator {text!r}. {suggest(name, INDICATORS)}")
    return name


def _area(text: object, areas: Sequence[str], results: Results) -> str:
    known, countries = {name.casefold(): name for name in areas}, results.areas.countries
    if (key := str(text).strip().casefold()) in known:
        return known[key]
    try:
        return known[countries.require(str(text), "area").casefold()]
    except (EdupopError, KeyError):
        advice = suggest(key, [*known, *countries.names])
        raise EdupopError(f"The draws have no area {text!r}. {advice}") from None


def _numbers(key: str, chosen: object, known: Sequence[int]) -> list[int]:
    by_text = {str(number): number for number in known}
    texts = [str(x).strip().removesuffix(".0") for x in _several(chosen)]
    for text in texts:
        if text not in by_text:
            raise EdupopError(
                f"There is no {key} {text}. Choose from {some(known, 3)}, up to {known[-1]}."
            )
    return [by_text[text] for text in texts]
