"""The job of the rule `read_education_source`."""

from pathlib import Path

from edupop.foundations.errors import EdupopError
from edupop.pipeline.job import Job
from edupop.pipeline.parquet import write_table
from edupop.stages.harmonise import wic2018
from edupop.stages.harmonise.load_mappings import mapping_files, read_mapping
from edupop.stages.harmonise.mappings.isced import IscedMapping
from edupop.stages.harmonise.mappings.source import SCHOOL_FILES, WIC2018
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.layouts import read_source
from edupop.stages.harmonise.schooling import load_school_systems
from edupop.stages.harmonise.stored import observation_frame


def main(job: Job) -> None:
    """Read one education source's files into observations."""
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
