"""One source harmonised outside a build, with the weights and the donor of `bundled`."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from edupop.editions.load import load_edition
from edupop.foundations.config.yaml_file import is_name
from edupop.foundations.dimensions import ADULTS, AGES, SEXES, STEP
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.geography.area_rows import load_area_rows, load_geography
from edupop.foundations.geography.countries import Geography
from edupop.foundations.geography.country_names import fold_name, load_country_names
from edupop.foundations.geography.places import load_areas, registered_codes
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.inputs import download
from edupop.pipeline.inputs.locate import verify
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.harmonise import account, estimates
from edupop.stages.harmonise.library import Fitted, Library, attainment_table
from edupop.stages.harmonise.load_mappings import load_sources, mapping_files, read_mapping
from edupop.stages.harmonise.mappings.isced import load_mapping
from edupop.stages.harmonise.mappings.source import ESTIMATES, SCHOOL_FILES, WIC2018, SourceMapping
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers import wic2018
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.layouts import read_source
from edupop.stages.harmonise.regroup import single_age_weights
from edupop.stages.harmonise.schooling import load_school_systems
from edupop.stages.harmonise.stored import observations_of
from edupop.stages.harmonise.table7 import read_table7
from edupop.stages.sources.report_tables import read_report_table
from edupop.stages.wpp.extract import read_extract
from edupop.stages.wpp.layouts import FILES

_FROM_THE_COMMAND = ""  # a name that no source in config/isced has


def harmonise_files(paths: Sequence[Path], mapping_file: Path, workdir: Path) -> pd.DataFrame:
    """Return rows as in harmonised/attainment, for each country and year of the mapping.

    The account of what became of each figure goes to standard error.
    """
    mapping = read_mapping(mapping_file)
    _, settings = load_edition(workdir)
    catalog = Catalog(_geography_for(mapping, workdir), settings.base_year)
    countries = load_country_names(workdir, catalog.geography)
    areas, registry = load_areas(workdir, catalog.geography), Registry(workdir, settings.checksums)

    def fetch(source: str, name: str) -> Path:
        file = registry.file(source, name)
        verify(path := download.fetch(workdir, file), file)
        return path

    def read(files: Sequence[Path], own: SourceMapping, context: Context) -> list[Observation]:
        if own.needs_school_systems:
            series = {name: fetch("school_systems", name) for name in SCHOOL_FILES}
            context = replace(context, schools=load_school_systems(series, countries))
        return observations_of(read_source(files, own, context))

    name = mapping_file.stem if is_name(mapping_file.stem) else "source"
    context = Context(name, str(mapping_file), countries, workdir=workdir)
    donors = load_sources(workdir, [*filter(None, [mapping.donor])], (), str(mapping_file))
    with account.collected() as of_the_files:
        observations = read(paths, mapping, context)

    def read_donor(donor: str) -> list[Observation]:
        year = catalog.base_year
        files = [fetch(*registry.key_of(file, donor)) for file in donors[donor].files]
        if donor == ESTIMATES:
            return estimates.read_observations(files[0])
        if donor == WIC2018:
            labels = load_mapping(workdir, donor)
            return observations_of(
                wic2018.read_observations(files[0], year, catalog.geography, areas[donor], labels)
            )
        context = Context(donor, str(mapping_files(workdir)[donor]), countries, None, year, workdir)
        return read(files, donors[donor], context)

    printed = "table7_attainment_30_34"
    table7 = read_report_table(fetch("kc2013", f"{printed}.csv"), printed, catalog, areas["kc2013"])
    extract = {name: fetch("bundled_extract", name) for name in FILES["extract"]}
    people = read_extract(extract, catalog, areas["bundled_extract"]).tables(catalog)[
        "wpp/past_population"
    ]
    totals = people.groupby("iso3", observed=True)["population"].sum()
    if empty := {x.iso3 for x in observations} & set(totals.index[totals == 0]):
        raise EdupopError(
            f"{mapping_file}: the bundled extract rounds the people of {some(empty)} to nothing. "
            "Try the mapping as a source of world2024."
        )
    library = Library(
        donors | {_FROM_THE_COMMAND: mapping},
        lambda source: observations if source == _FROM_THE_COMMAND else read_donor(source),
        read_table7(table7, catalog, np.array(settings.completion_timing)),
        (),
        lambda: people,
        countries,
        catalog,
    )
    table = attainment_table(fitted := library.fitted(_FROM_THE_COMMAND))
    print(of_the_files.getvalue(), end="", file=sys.stderr)
    print(*(line for each in fitted for line in _account(each)), sep="\n", file=sys.stderr)
    if mapping.synthetic:
        print(f"{mapping_file}: these figures are synthetic, not real data.", file=sys.stderr)
    return table


def _account(fitted: Fitted) -> Iterator[str]:
    """Yield what became of one country's figures, and the ages that its donor had to supply."""
    source, first = fitted.source, fitted.first
    yield f"{first.iso3} {first.year}: {len(source.observations):,} figures by sex, age and label"
    yield from account.lines(account.fates(source.observations, single_age_weights(source.donor)))
    for method in ("extrapolated", "back_cast", "imputed"):
        cells = [(SEXES[sex], AGES[ADULTS][n]) for sex, n in np.argwhere(fitted.method == method)]
        if ages := account.describe((x, y, y + STEP if y < AGES[-1] else None) for x, y in cells):
            yield f"{'':9} {method}, with {source.donor.name}: {ages}"


def _geography_for(mapping: SourceMapping, workdir: Path) -> Geography:
    """Return the report's countries, or the UN's areas if the mapping names one of the others."""
    geography = load_geography(workdir)
    names, key = load_country_names(workdir, geography), fold_name(mapping.country or "")
    if key in names.absent and not names.names[key]:
        return load_area_rows(workdir).geography(registered_codes()["bundled_extract"])
    return geography
