"""The job of the rules `read_education_sources_NAME`."""

from pathlib import Path

from edupop.foundations.errors import EdupopError
from edupop.pipeline.job import Job
from edupop.pipeline.parquet import write_table
from edupop.stages.harmonise import estimates
from edupop.stages.harmonise.load_mappings import mapping_files, read_mapping
from edupop.stages.harmonise.mappings.isced import IscedMapping
from edupop.stages.harmonise.mappings.source import ESTIMATES, SCHOOL_FILES, WIC2018
from edupop.stages.harmonise.observations import Observation
from edupop.stages.harmonise.readers import wic2018
from edupop.stages.harmonise.readers.context import Context
from edupop.stages.harmonise.readers.layouts import read_source
from edupop.stages.harmonise.schooling import load_school_systems
from edupop.stages.harmonise.stored import observation_frame, observations_of


def main(job: Job) -> None:
    """Read the files of some education sources into observations, a table for each source."""
    paths = job.sources_by_path()
    for name, source in job.params["education_sources"].items():
        observations = _read(
            job, name, {x: paths[x] for x in source["files"]}, source["every_year"]
        )
        write_table(table := job.folders.observations(name), observation_frame(observations))
        job.origins[table.relative_to(job.folders.staging).as_posix()] = source["files"]


def _read(job: Job, name: str, files: dict[str, Path], every_year: bool) -> list[Observation]:
    year, geography, paths = job.catalog.base_year, job.catalog.geography, list(files.values())
    if name == ESTIMATES:
        return [x for x in estimates.read_observations(paths[0]) if x.iso3 in geography.iso3]
    if name == WIC2018:
        file = Path(*files).name
        labels, year = IscedMapping(**job.mapping(file)), min(year, wic2018.LAST_YEAR)
        return observations_of(
            wic2018.read_observations(paths[0], year, geography, job.areas(file), labels)
        )
    path = mapping_files(Path.cwd())[name]
    mapping, schools = read_mapping(path), None
    if mapping.needs_school_systems:  # the plan lists their series last
        paths, series = paths[: -len(SCHOOL_FILES)], paths[-len(SCHOOL_FILES) :]
        schools = load_school_systems(dict(zip(SCHOOL_FILES, series, strict=True)), job.countries)
    context = Context(name, str(path), job.countries, schools, None if every_year else year)
    observations = observations_of(read_source(paths, mapping, context))
    if {figure.iso3 for figure in observations} - set(geography.iso3):
        raise EdupopError(f"{path}: 'country' is missing, and a build needs one.")
    return observations
