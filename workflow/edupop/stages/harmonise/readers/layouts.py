"""The layouts that a mapping can name. A new one is a module in this folder and a row here."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.mappings.ipums import IpumsMapping
from edupop.stages.harmonise.mappings.source import SourceMapping
from edupop.stages.harmonise.mappings.table import TableMapping
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers import (
    barro_lee,
    dhs,
    dhs_results,
    eurostat,
    ilostat,
    ipums,
    table,
    uis,
    undata,
)
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.stored import observation_frame

Reader = Callable[[Sequence[Path], Any, Context], list[Observation]]
LAYOUTS: dict[str, tuple[type[SourceMapping], Reader]] = {
    "table": (TableMapping, table.read),
    "dhs": (dhs.DhsMapping, dhs.read),
    "dhs_results": (dhs_results.DhsResultsMapping, dhs_results.read),
    "ipums": (IpumsMapping, ipums.read),
    "undata": (undata.UndataMapping, undata.read),
    "eurostat": (eurostat.EurostatMapping, eurostat.read),
    "ilostat": (ilostat.IlostatMapping, ilostat.read),
    "uis": (uis.UisMapping, uis.read),
    "barro_lee": (barro_lee.BarroLeeMapping, barro_lee.read),
}
SCHEMAS = {layout: schema for layout, (schema, _) in LAYOUTS.items()}
READERS = {layout: read for layout, (_, read) in LAYOUTS.items()}


def read_source(paths: Sequence[Path], mapping: SourceMapping, context: Context) -> pd.DataFrame:
    """Read a source's files with the reader of its layout. Refuse a source with no figures."""
    observations = READERS[mapping.layout](paths, mapping, context)
    if isinstance(observations, list):
        observations = observation_frame(observations).drop(columns="figure")
    if observations.empty:
        raise EdupopError(
            f"{paths[0]} has no usable figures under {context.mapping_file}. "
            "Check the mapping's 'country' and 'year'."
        )
    return observations
