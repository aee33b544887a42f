"""From a source's name to its observations, and the job of the rules `read_education_sources_*`.

A source is built in, or else has a mapping in config/isced/ that names one of the `LAYOUTS`. A new
layout is a module in readers/ and a row in that table.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from edupop.foundations.config import NAME_RULE, check, is_name, named_files, read_yaml
from edupop.foundations.dimensions import AGES, EDUCATION, SEXES, STEP
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.delimited import read_delimited
from edupop.foundations.geography import Areas
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.job import Job
from edupop.pipeline.tables import write_table
from edupop.stages.harmonise.mapping import (
    BLEND,
    BUILT_IN,
    ESTIMATES,
    PROFILE_SOURCE,
    SCHOOL_FILES,
    WIC2018,
    SourceMapping,
    TableMapping,
    donors_of,
    load_mapping,
)
from edupop.stages.harmonise.observations import COLUMNS, age_label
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
from edupop.stages.harmonise.schooling import load_school_systems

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


# The columns of the committed estimates, besides one for the share of each level
KEYS = ("iso3", "year", "sex", "age")
ERRORS = tuple(f"se_{level}" for level in EDUCATION)


def read_mapping(path: Path) -> SourceMapping:
    """Read a mapping file, and validate it against the schema of its `layout`."""
    content = read_yaml(path)
    layout = str(content.get("layout") or "table").strip().lower()
    if layout not in SCHEMAS:
        raise EdupopError(f"{path}: 'layout' is {layout!r}. {suggest(layout, SCHEMAS)}")
    return check(content | {"layout": layout}, SCHEMAS[layout], lambda key: str(path))


def mapping_files(workdir: Path) -> dict[str, Path]:
    """Return the files in config/isced/, by the name of their source."""
    return named_files(workdir, "isced")


def load_sources(
    workdir: Path, names: Sequence[str], donors: Sequence[str], place: str
) -> dict[str, SourceMapping]:
    """Return the mappings of these sources and their donors. `place` is where they are named."""
    files, found = mapping_files(workdir), dict[str, SourceMapping]()

    def add(name: str, place: str, borrowers: tuple[str, ...]) -> None:
        if name in borrowers:
            raise EdupopError(f"{place}: the donors go in a circle: {', '.join(borrowers)}.")
        if name in BUILT_IN:
            found[name], lenders = BUILT_IN[name], [PROFILE_SOURCE] if name == BLEND else []
            if name == ESTIMATES:  # they leave out the ages at which a country has no people
                lenders = donors_of(name, found[name], donors)
        elif name in files:
            if not is_name(name):
                raise EdupopError(f"{files[name]}: {NAME_RULE} Rename the file.")
            found[name], place = found.get(name) or read_mapping(files[name]), str(files[name])
            lenders = donors_of(name, found[name], donors)
        else:
            raise EdupopError(
                f"{place}: there is no source {name!r}, as config/isced/{name}.yaml does not "
                f"exist. {suggest(name, [*BUILT_IN, *files])}"
            )
        for lender in lenders:
            add(lender, place, (*borrowers, name))

    for name in names:
        add(name, place, ())
    return found


def read_files(paths: Sequence[Path], mapping: SourceMapping, context: Context) -> pd.DataFrame:
    """Return the observations in a mapping's files, which any `SCHOOL_FILES` follow in `paths`."""
    if mapping.needs_school_systems:
        paths, series = paths[: -len(SCHOOL_FILES)], paths[-len(SCHOOL_FILES) :]
        named = dict(zip(SCHOOL_FILES, series, strict=True))
        context = replace(context, schools=load_school_systems(named, context.countries))
    return read_source(paths, mapping, context)


def read_named_source(
    paths: Sequence[Path], context: Context, catalog: Catalog, areas: Areas
) -> pd.DataFrame:
    """Return the observations of the source `context.source`. Only wic2018 reads `areas`."""
    name, geography = context.source, catalog.geography
    if name == ESTIMATES:
        estimates = read_estimates(paths[0])
        return estimates.loc[estimates["iso3"].isin(geography.iso3), list(COLUMNS)]
    if name == WIC2018:
        labels = load_mapping(context.workdir, name)
        year = min(catalog.base_year, compilations.LAST_WIC2018_YEAR)
        return compilations.read_wic2018(paths[0], year, geography, areas, labels)
    path = mapping_files(context.workdir)[name]
    observations = read_files(paths, read_mapping(path), replace(context, mapping_file=str(path)))
    if not observations["iso3"].isin(geography.iso3).all():
        raise EdupopError(f"{path}: 'country' is missing, and a build needs one.")
    return observations


def read_estimates(path: Path) -> pd.DataFrame:
    """Return edupop's committed estimates of the 2010 base, which tools/make_estimates.py writes.

    The rows are observations, with the further columns `age`, `education` and standard `error`.
    """
    sheet = read_delimited(path, (*KEYS, *EDUCATION, *ERRORS))
    cells = pd.DataFrame({name: sheet.integers(name) for name in ("year", "age")}).assign(
        source=ESTIMATES,
        iso3=sheet.text("iso3"),
        sex=sheet.labels("sex", {sex: sex for sex in SEXES}),
        ages=lambda x: [age_label(age, age + STEP if age < AGES[-1] else None) for age in x["age"]],
        unit="share",
        method="estimated",
        file=path.name,
        rows=[f"line {line}" for line in sheet.lines],
    )
    levels = np.tile(EDUCATION, len(cells))
    return (
        cells.iloc[cells.index.repeat(len(EDUCATION))]
        .reset_index(drop=True)
        .assign(
            **dict.fromkeys(("categories", "label", "education"), levels),
            value=np.column_stack([sheet.numbers(name) for name in EDUCATION]).ravel(),
            error=np.column_stack([sheet.numbers(name) for name in ERRORS]).ravel(),
        )
    )


def main(job: Job) -> None:
    """Read the files of some education sources into observations, a table for each source."""
    paths = job.sources_by_path()
    for name, source in job.params["education_sources"].items():
        files, year = source["files"], None if source["every_year"] else job.catalog.base_year
        context = Context(name, "", job.countries, near_year=year, workdir=Path.cwd())
        areas = job.areas(Path(files[0]).name) if name == WIC2018 else Areas()
        observations = read_named_source([paths[x] for x in files], context, job.catalog, areas)
        write_table(table := job.folders.observations(name), observations)
        job.origins[table.relative_to(job.folders.staging).as_posix()] = files
