"""The layouts that a mapping can name. A new one is a reader in this folder and a row here."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from edupop.foundations.errors import EdupopError
from edupop.stages.harmonise.mappings.source import SourceMapping
from edupop.stages.harmonise.mappings.table import TableMapping
from edupop.stages.harmonise.readers import (
    compilations,
    dhs,
    dhs_results,
    eurostat,
    ilostat,
    ipums,
    table,
)
from edupop.stages.harmonise.readers.context import Context

ReadLayout = Callable[[Sequence[Path], Any, Context], pd.DataFrame]
LAYOUTS: dict[str, tuple[type[SourceMapping], ReadLayout]] = {
    "table": (TableMapping, table.read),
    "dhs": (dhs.DhsMapping, dhs.read),
    "dhs_results": (dhs_results.DhsResultsMapping, dhs_results.read),
    "ipums": (ipums.IpumsMapping, ipums.read),
    "undata": (compilations.UndataMapping, compilations.read_undata),
    "eurostat": (eurostat.EurostatMapping, eurostat.read),
    "ilostat": (ilostat.IlostatMapping, ilostat.read),
    "uis": (compilations.UisMapping, compilations.read_uis),
    "barro_lee": (compilations.BarroLeeMapping, compilations.read_barro_lee),
}
SCHEMAS = {layout: schema for layout, (schema, _) in LAYOUTS.items()}


def read_source(paths: Sequence[Path], mapping: SourceMapping, context: Context) -> pd.DataFrame:
    """Read a source's files with the reader of its layout. Refuse a source with no figures."""
    _, read = LAYOUTS[mapping.layout]
    observations = read(paths, mapping, context)
    if observations.empty:
        raise EdupopError(
            f"{paths[0]} has no usable figures under {context.mapping_file}. "
            "Check the mapping's 'country' and 'year'."
        )
    return observations
