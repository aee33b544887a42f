"""The files in which jobs hand over their draws: NumPy arrays [area, draw, indicator, year]."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from edupop.foundations.dimensions import Floats
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import replacing


def write_batch(path: Path, indicators: Callable[[int], Floats], draws: Sequence[int]) -> None:
    first = indicators(draws[0])
    values = np.empty((len(first), len(draws), *first.shape[1:]))
    for index, draw in enumerate(draws):
        values[:, index] = indicators(draw) if index else first
    with replacing(path) as partial, partial.open("wb") as stream:
        np.save(stream, values)


def read_by_area(
    paths: Sequence[Path], areas: Sequence[str], most: int | None = None
) -> Iterator[tuple[str, Floats]]:
    """Each area's draws, [indicator, year, draw]: all, or the first `most`."""
    for index, area in enumerate(areas):
        parts: list[Floats] = []
        for path in paths:
            if most is None or sum(map(len, parts)) < most:
                parts.append(_area_in(path, index))
        yield area, np.ascontiguousarray(np.moveaxis(np.concatenate(parts)[:most], 0, -1))


def _area_in(path: Path, index: int) -> Floats:
    """The file is mapped anew each time, or all that has been read of it would count as memory."""
    try:
        return np.array(np.load(path, mmap_mode="r")[index])
    except (ValueError, EOFError):
        path.unlink()
        raise EdupopError(f"{path} is damaged. Build again to remake it.") from None
