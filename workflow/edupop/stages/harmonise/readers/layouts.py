"""The reader of each layout."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.mappings.source import SourceMapping
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers import barro_lee, dhs, eurostat, ipums, table, uis, undata
from edupop.stages.harmonise.readers.context import Context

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
