"""The job of the rule `harmonise_attainment`."""

import numpy as np

from edupop.pipeline.job import Job
from edupop.pipeline.tables import read_table
from edupop.stages.harmonise.fit import Attainment
from edupop.stages.harmonise.library import Library
from edupop.stages.harmonise.mapping import SourceMapping
from edupop.stages.harmonise.observations import in_nearest_year, joined


def main(job: Job) -> None:
    """Turn each of the edition's education sources into shares, in its year nearest the base."""
    mappings = {name: SourceMapping(**keys) for name, keys in job.params["mappings"].items()}
    nearest, other_years = {}, []  # only the pooled estimate uses the other years
    for name in job.params["read"]:
        rows = read_table(job.staged(job.folders.observations(name)))
        is_near = in_nearest_year(rows, job.catalog.base_year)
        nearest[name] = rows[is_near]
        other_years.append(rows[~is_near])
    library = Library(
        mappings, nearest.__getitem__, job.read, job.settings, job.countries, job.catalog
    )
    attainment = Attainment.joined([library.fitted(name) for name in mappings])

    own = [mappings[name] for name in attainment.surveys["source"]]
    sources = attainment.surveys.drop(columns="donor").assign(
        kind=[mapping.kind for mapping in own],
        donor=attainment.surveys["donor"],
        synthetic=[mapping.synthetic for mapping in own],
    )
    observations = joined([*(library.observations[name] for name in mappings), *other_years])
    observations.insert(1, "figure", np.arange(1, len(observations) + 1))
    job.write(
        {
            "harmonised/observations": observations,
            "harmonised/attainment": attainment.table(),
            "harmonised/sources": sources,
        }
    )
