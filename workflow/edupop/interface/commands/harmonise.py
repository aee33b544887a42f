"""`edupop harmonise`: one source outside a build, with the weights and the donor of `bundled`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from edupop.editions.load import load_edition
from edupop.foundations.area_names import fold_name, load_country_names
from edupop.foundations.config import is_name
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.geography import (
    Geography,
    load_area_rows,
    load_areas,
    load_geography,
    registered_codes,
)
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.source_files import Registry, fetch, verify
from edupop.stages.harmonise import account
from edupop.stages.harmonise.fit import fit
from edupop.stages.harmonise.library import TABLE7_NAME, Library, by_country_and_year
from edupop.stages.harmonise.mapping import SCHOOL_FILES, WIC2018, SourceMapping
from edupop.stages.harmonise.plan import FileKey, file_keys
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.reading import (
    load_sources,
    read_files,
    read_mapping,
    read_named_source,
)
from edupop.stages.sources.job import read_report_table
from edupop.stages.wpp.extract import read_extract
from edupop.stages.wpp.layouts import FILES


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the source's files and its mapping."""
    order = "in the order of the mapping's `files`"
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE", help=order)
    parser.add_argument("--mapping", type=Path, required=True, metavar="YAML")


def run(arguments: Namespace) -> int:
    """Print the source's harmonised shares as CSV, and the account of its figures as messages."""
    paths = [path.expanduser() for path in arguments.files]
    table = harmonise_files(paths, arguments.mapping.expanduser(), arguments.workdir)
    table.to_csv(sys.stdout, index=False, float_format="%.12g", lineterminator="\n")
    return 0


def harmonise_files(paths: Sequence[Path], mapping_file: Path, workdir: Path) -> pd.DataFrame:
    """Return rows as in harmonised/attainment, for each country and year of the mapping.

    The account of what became of each figure goes to standard error.
    """
    mapping = read_mapping(mapping_file)
    _, settings = load_edition(workdir)
    catalog = Catalog(_geography_for(mapping, workdir), settings.base_year)
    countries = load_country_names(workdir, catalog.geography)
    areas, registry = load_areas(workdir, catalog.geography), Registry(workdir, settings.checksums)
    mappings = load_sources(workdir, [*filter(None, [mapping.donor])], (), str(mapping_file))

    def path_of(key: FileKey) -> Path:
        file = registry.file(*key)
        verify(path := fetch(workdir, file), file)
        return path

    def read_donor(donor: str) -> pd.DataFrame:
        files = [path_of(key) for key in file_keys(donor, mappings[donor], registry)]
        context = Context(donor, "", countries, near_year=catalog.base_year, workdir=workdir)
        return read_named_source(files, context, catalog, areas[WIC2018])

    name = mapping_file.stem if is_name(mapping_file.stem) else "source"
    context = Context(name, str(mapping_file), countries, workdir=workdir)
    schools = [path_of(("school_systems", x)) for x in SCHOOL_FILES if mapping.needs_school_systems]
    with account.collected() as of_the_files:
        observations = by_country_and_year(read_files([*paths, *schools], mapping, context))

    printed = Path(TABLE7_NAME).name
    path = path_of(("kc2013", f"{printed}.csv"))
    extract = {file: path_of(("bundled_extract", file)) for file in FILES["extract"]}
    tables = read_extract(extract, catalog, areas["bundled_extract"]).tables(catalog)
    tables[TABLE7_NAME] = read_report_table(path, printed, catalog, areas["kc2013"])
    totals = tables["wpp/past_population"].groupby("iso3")["population"].sum()
    if empty := set(observations["iso3"].unique()) & set(totals.index[totals == 0]):
        raise EdupopError(
            f"{mapping_file}: the bundled extract rounds the people of {some(empty)} to nothing. "
            "Try the mapping as a source of world2024."
        )

    keys = {"education_donors": (), "completion_timing": settings.completion_timing}
    library = Library(mappings, read_donor, tables.__getitem__, keys, countries, catalog)
    donors = library.donors(name, mapping, observations)
    fitted = fit(observations, donors)
    print(of_the_files.getvalue(), end="", file=sys.stderr)
    print(*account.lines(observations, donors.weights, fitted), sep="\n", file=sys.stderr)
    if mapping.synthetic:
        print(f"{mapping_file}: these figures are synthetic, not real data.", file=sys.stderr)
    return fitted.table()


def _geography_for(mapping: SourceMapping, workdir: Path) -> Geography:
    """Return the report's countries, or the UN's areas if the mapping names one of the others."""
    geography = load_geography(workdir)
    names, key = load_country_names(workdir, geography), fold_name(mapping.country or "")
    if key in names.absent and not names.names[key]:
        return load_area_rows(workdir).geography(registered_codes()["bundled_extract"])
    return geography
