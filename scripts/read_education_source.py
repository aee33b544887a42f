"""Read one education source's files into observations."""

from pathlib import Path

from edupop.errors import EdupopError
from edupop.harmonise import wic2018
from edupop.harmonise.readers.context import Context
from edupop.harmonise.readers.layouts import read_source
from edupop.harmonise.schooling import load_school_systems
from edupop.harmonise.stored import observation_frame
from edupop.pipeline.job import Job, run
from edupop.settings.isced import IscedMapping
from edupop.settings.mappings.load import mapping_files, read_mapping
from edupop.settings.mappings.source import SCHOOL_FILES, WIC2018
from edupop.tables.parquet import write_table


def main(job: Job) -> None:
    name, files, year = job.wildcards["education_source"], job.sources(), job.catalog.base_year
    geography = job.catalog.geography
    if name == WIC2018:
        ((file, path),) = files.items()
        labels, year = IscedMapping(**job.mapping(file)), min(year, wic2018.LAST_YEAR)
        observations = wic2018.read_observations(path, year, geography, job.areas(file), labels)
    else:
        path = mapping_files(Path.cwd())[name]
        mapping, schools = read_mapping(path), None
        if mapping.needs_school_systems:
            schools = load_school_systems({x: files.pop(x) for x in SCHOOL_FILES}, job.countries)
        context = Context(name, str(path), job.countries, schools, year)
        observations = read_source(list(files.values()), mapping, context)
        if any(figure.iso3 not in geography.iso3 for figure in observations):
            raise EdupopError(f"{path}: 'country' is missing, and a build needs one.")
    write_table(job.folders.observations(name), observation_frame(observations))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
