"""The files that hold draws: the batches that jobs hand over, and probabilistic/draws.parquet.

Draws that are not published are condensed in their batch, to save disk. Each figure is rounded on
its own, so the summary is the same however the draws were batched. Where the summary needs only an
indicator's quantiles, its figures are sorted, and the small steps between them are stored. Where it
needs each draw's path, the second differences over time are stored.
"""

import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from edupop.foundations.dimensions import Flags, Floats, Labels
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing
from edupop.pipeline.tables import FORMAT_VERSION
from edupop.stages.probabilistic.settings import INDICATORS

KEYS = {"area": pa.string(), "year": pa.int32(), "draw": pa.int32()}
# Seven digits are enough for all but the counts, and halve a large file.
_SCHEMA = pa.schema(
    KEYS | {name: pa.float64() if name == "population" else pa.float32() for name in INDICATORS}
)
# A batch is a folder with one Arrow file. Each row holds some draws of one area: either whole, at
# the precision of draws.parquet, or condensed. Population comes first among the indicators.
BATCH_FILE = "draws.arrow"
_BATCH = pa.schema(
    dict.fromkeys(("area", "years", "draws"), pa.int32())
    | dict.fromkeys(("population", "others", "condensed", "keeps_paths"), pa.large_binary())
)
_AT_ONCE = 125  # whole draws, which a job holds before it writes them
# Condensing drops so many of a 32-bit float's 23 binary digits. That leaves population within
# 0.001%, and the other indicators within 0.05%.
_DROPPED = np.array([7 if x == "population" else 13 for x in INDICATORS], np.uint32)[:, None, None]
_WORD = 4  # bytes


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
            store_schema=False,
        ) as writer,
    ):
        for area, values in by_area:  # a row group each, which can be read without the others
            year, draw = np.meshgrid(years, np.arange(1, values.shape[-1] + 1), indexing="ij")
            numbers = zip((year, draw, *values), _SCHEMA.types[1:], strict=True)
            columns = (_column(x.ravel().astype(kind.to_pandas_dtype())) for x, kind in numbers)
            writer.write_table(pa.table([pa.repeat(area, year.size), *columns], schema=_SCHEMA))
        writer.add_key_value_metadata({"edupop_format_version": str(FORMAT_VERSION)})


def _column(values: Labels) -> pa.Array:
    """Return the values with nulls for NaN, several times faster than Arrow finds them."""
    known = np.packbits(~np.isnan(values), bitorder="little")
    buffers = [pa.py_buffer(known), pa.py_buffer(values)]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)


def write_batch(
    folder: Path,
    indicators: Callable[[int], Floats],
    draws: Sequence[int],
    whole_up_to: int | None = None,
    paths_of: Collection[str] = INDICATORS,
) -> None:
    """Write a batch of `draws`. `indicators(draw)` returns a draw's [area, indicator, year].

    Draws numbered above `whole_up_to` are condensed, and keep paths only for those in `paths_of`.
    """
    whole = [draw for draw in draws if whole_up_to is None or draw <= whole_up_to]
    keeps_paths = np.isin(INDICATORS, list(paths_of))
    with replacing(folder / BATCH_FILE) as partial, pa.ipc.new_file(str(partial), _BATCH) as writer:

        def write(area: int, people: Floats, **figures: bytes) -> None:
            row = {"area": area, "years": len(people), "draws": people.shape[1], **figures}
            writer.write_batch(pa.RecordBatch.from_pylist([row], _BATCH))

        for first in range(0, len(whole), _AT_ONCE):
            for area, (people, values) in enumerate(_by_area(indicators, whole[first:][:_AT_ONCE])):
                write(area, people, population=people.tobytes(), others=values[1:].tobytes())
        for area, (people, values) in enumerate(_by_area(indicators, draws[len(whole) :])):
            packed = condense(values, keeps_paths)
            write(area, people, condensed=packed, keeps_paths=keeps_paths.tobytes())


def _by_area(
    indicators: Callable[[int], Floats], draws: Sequence[int]
) -> Iterator[tuple[Floats, Labels]]:
    """Yield each area's population [year, draw], and its 32-bit [indicator, year, draw]."""
    if not draws:
        return
    areas, _, years = (first := indicators(draws[0])).shape
    population = np.empty((areas, len(draws), years))
    values = np.empty((areas, len(draws), len(INDICATORS), years), dtype=np.float32)
    for index, draw in enumerate(draws):
        found = indicators(draw) if index else first
        population[:, index], values[:, index] = found[:, 0], found
    for people, own in zip(population, values, strict=True):
        yield people.T, np.moveaxis(own, 0, -1)


def read_by_area(
    folders: Sequence[Path], areas: Sequence[str], most: int | None = None
) -> Iterator[tuple[str, Floats]]:
    """Yield each area with its draws, [indicator, year, draw]: all, or the first `most`."""
    for index, area in enumerate(areas):
        parts: list[tuple[Labels, Labels]] = []
        for folder in folders:
            if most is None or sum(people.shape[1] for people, _ in parts) < most:
                parts += _area_in(folder, index, len(areas))
        years, draws = len(parts[0][0]), sum(people.shape[1] for people, _ in parts)
        values = np.empty((len(INDICATORS), years, draws))
        np.concatenate([people for people, _ in parts], axis=-1, out=values[0])
        np.concatenate([others for _, others in parts], axis=-1, out=values[1:])
        yield area, values[..., :most]


def _area_in(folder: Path, area: int, areas: int) -> list[tuple[Labels, Labels]]:
    """Read an area's rows. The file is not mapped, since mapped pages count as a job's memory."""
    try:
        with pa.OSFile(str(folder / BATCH_FILE)) as stream:
            file = pa.ipc.open_file(stream)
            return [_row(file.get_batch(x)) for x in range(area, file.num_record_batches, areas)]
    except (ValueError, OSError, pa.ArrowException):
        shutil.rmtree(folder, ignore_errors=True)
        raise EdupopError(f"{folder} is damaged. Build again to remake it.") from None


def _row(batch: pa.RecordBatch) -> tuple[Labels, Labels]:
    """Return a row's population [year, draw], and its other indicators."""

    def array(name: str, kind: type) -> Labels:
        return np.frombuffer(batch[name][0].as_buffer(), kind)

    shape = batch["years"][0].as_py(), batch["draws"][0].as_py()
    if batch["condensed"][0].is_valid:
        values = expand(batch["condensed"][0].as_py(), array("keeps_paths", bool), *shape)
        return values[0], values[1:]
    others = array("others", np.float32).reshape(-1, *shape)
    return array("population", float).reshape(shape), others


def condense(values: Labels, keeps_paths: Flags) -> bytes:
    """Pack an area's draws [indicator, year, draw]. `keeps_paths` has a flag for each indicator."""
    bits = np.ascontiguousarray(values, dtype=np.float32).view(np.uint32)
    codes = ((bits + (1 << _DROPPED - 1)) >> _DROPPED).view(np.int32)
    zero = np.int32(0)
    paths = np.diff(np.diff(codes[keeps_paths], axis=1, prepend=zero), axis=1, prepend=zero)
    codes[keeps_paths] = (paths << 1) ^ (paths >> 31)  # zigzag coding: a small negative stays small
    codes[~keeps_paths] = np.diff(np.sort(codes[~keeps_paths]), prepend=zero)
    by_byte = codes.view(np.uint8).reshape(-1, _WORD).T.tobytes()
    return pa.compress(by_byte, "zstd", asbytes=True)


def expand(packed: bytes, keeps_paths: Flags, years: int, draws: int) -> Labels:
    """Return the rounded draws [indicator, year, draw]. Without paths, their order is lost."""
    shape = (len(keeps_paths), years, draws)
    by_byte = pa.decompress(packed, _WORD * int(np.prod(shape)), "zstd")
    words = np.stack(list(np.frombuffer(by_byte, np.uint8).reshape(_WORD, -1)), axis=-1)
    codes = words.view(np.int32).reshape(shape)
    paths = codes[keeps_paths]
    codes[keeps_paths] = ((paths >> 1) ^ -(paths & 1)).cumsum(axis=1).cumsum(axis=1)
    codes[~keeps_paths] = codes[~keeps_paths].cumsum(axis=-1)
    return (codes.view(np.uint32) << _DROPPED).view(np.float32)
