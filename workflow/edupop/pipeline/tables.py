"""Tidy tables: as Parquet files, and as dense arrays on named axes.

The files carry a format version, and have the same bytes on every build.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import ArrayLike, NDArray

from edupop.foundations.dimensions import ADULTS, AGES, CHILDREN, UNDER_15, Floats, Labels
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


Axes = Mapping[str, Sequence[Any]]


def shape(axes: Axes) -> tuple[int, ...]:
    """Return the shape of an array on these axes."""
    return tuple(len(labels) for labels in axes.values())


def cells(frame: pd.DataFrame, axes: Axes) -> NDArray[np.int64]:
    """Return each row's position in the flattened array, or -1 if it is off the axes."""
    flat, stride = np.zeros(len(frame), dtype=np.int64), 1
    off = -math.prod(shape(axes)) - 1  # enough to keep the sum negative
    for name, labels in reversed(list(axes.items())):
        codes, found = _codes(frame[name])
        known = {label: index * stride for index, label in enumerate(labels)}
        flat += np.array([*(known.get(label, off) for label in found), off])[codes]
        stride *= len(labels)
    return np.maximum(flat, -1, out=flat)


def _codes(column: pd.Series) -> tuple[Labels, Iterable[Any]]:
    """Return each row's index into a list of labels, or -1. Most keys need no search for it."""
    if column.dtype == "category":
        return column.cat.codes.to_numpy(), column.cat.categories
    if column.dtype == np.int64 and 0 <= column.min() <= (highest := column.max()) < 2500:
        return column.to_numpy(), range(highest + 1)  # ages and years
    return pd.factorize(column)


def _place(position: NDArray[np.int64], values: Labels, axes: Axes, absent: object) -> Labels:
    array = np.full(math.prod(shape(axes)) + 1, absent, dtype=values.dtype)
    array[position] = values  # rows off the axes land in the spare last cell
    return array[:-1].reshape(shape(axes))


def to_arrays(frame: pd.DataFrame, columns: Iterable[str], axes: Axes) -> dict[str, Floats]:
    """Return each column as an array on the axes. Other rows are skipped; empty cells are NaN."""
    position = cells(frame, axes)
    return {x: _place(position, frame[x].to_numpy(dtype=float), axes, np.nan) for x in columns}


def to_array(frame: pd.DataFrame, column: str, axes: Axes) -> Floats:
    """Return one column as an array on the axes, with NaN where the table has no row."""
    return to_arrays(frame, [column], axes)[column]


def to_labels(frame: pd.DataFrame, column: str, axes: Axes) -> Labels:
    """Return a column of text as an array on the axes, with "" where the table has no row."""
    return _place(cells(frame, axes), frame[column].to_numpy(dtype=object), axes, "")


def to_frame(axes: Axes, **columns: ArrayLike) -> pd.DataFrame:
    """Return a table with a row for each cell of the axes. Each column is broadcast to them."""
    size = shape(axes)
    keys = {
        name: np.reshape(labels, [-1 if other == name else 1 for other in axes])
        for name, labels in axes.items()
    }
    return pd.DataFrame(
        {name: _spread(np.asarray(values), size) for name, values in {**keys, **columns}.items()},
        copy=False,
    )


def _spread(values: Labels, size: tuple[int, ...]) -> Any:
    if values.dtype.kind in "OU":
        codes, labels = pd.factorize(values.ravel().astype(object))
        spread = np.broadcast_to(codes.reshape(values.shape), size)
        return pd.Categorical.from_codes(spread.ravel(), labels)
    return np.broadcast_to(values, size).flatten()


def is_population_cell(frame: pd.DataFrame) -> pd.Series:
    """Return which rows can exist: `under_15` for children, and the six levels for adults."""
    return (frame["age"] < AGES[ADULTS][0]) == (frame["education"] == UNDER_15)


def population_frame(axes: Axes, population: Floats, **labels: ArrayLike) -> pd.DataFrame:
    """Return a population [..., age, education] as rows, with children summed into `under_15`.

    `axes` ends with age and the seven categories of POPULATION_EDUCATION.
    """
    counts = np.zeros(shape(axes))
    counts[..., CHILDREN, 0] = population[..., CHILDREN, :].sum(axis=-1)
    counts[..., ADULTS, 1:] = population[..., ADULTS, :]
    frame = to_frame(axes, population=counts, **labels)
    return frame[is_population_cell(frame)].reset_index(drop=True)


def population_array(frame: pd.DataFrame, axes: Axes, mothers: Floats) -> Floats:
    """Return the array of a population table. `mothers` splits children by her education."""
    counts = to_array(frame, "population", axes)
    children = counts[..., CHILDREN, :1] * mothers
    return np.concatenate([children, counts[..., ADULTS, 1:]], axis=-2)
