"""The reader of each layout."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from edupop.errors import EdupopError
from edupop.harmonise.observations import Observation
from edupop.harmonise.readers import barro_lee, dhs, eurostat, ipums, table, uis, undata
from edupop.harmonise.readers.context import Context
from edupop.settings.mappings.source import SourceMapping

READERS: dict[str, Callable[[Sequence[Path], Any, Context], list[Observation]]] = {
    "table": table.read,
    "dhs": dhs.read,
    "ipums": ipums.read,
    "undata": undata.read,
    "eurostat": eurostat.read,
    "uis": uis.read,
    "barro_lee": barro_lee.read,
}


def read_source(
    paths: Sequence[Path], mapping: SourceMapping, context: Context
) -> list[Observation]:
    observations = READERS[mapping.layout](paths, mapping, context)
    if not observations:
        raise EdupopError(
            f"{paths[0]} has no usable figures under {context.mapping_file}. "
            "Check the mapping's 'country' and 'year'."
        )
    return observations
