"""The job of the target `data_docs`: every suite and its results, as web pages."""

from collections import Counter
from functools import cache, partial
from itertools import chain

import great_expectations as gx
import pandas as pd

from edupop.pipeline.gate import Engine, Gate, library_suite
from edupop.pipeline.job import Job
from edupop.pipeline.tables import read_table
from edupop.stages import WORLDWIDE
from edupop.stages.probabilistic.tables import DRAWS, STAGE, draw_suites


def main(job: Job) -> None:
    """Run the suites again with their details, which a build has no time for, and render them."""
    context = Engine().context
    assets = context.data_sources.get("edupop")
    for stage in job.params["expectations"]:
        job.staged(job.folders.gate(stage))
        read, numbers = cache(partial(_read, job)), Counter[str]()
        catalog = job.catalog.whole if stage in WORLDWIDE else job.catalog
        gate = Gate(stage, read, catalog, job.params["expectations"][stage])
        if stage == STAGE:
            gate.of_files = partial(draw_suites, job.staged(job.folders.table(DRAWS)))
        for suite in chain.from_iterable(gate.rounds()):
            table = suite.table.replace("/", ".")
            numbers[table] += 1
            name = f"{table}.{numbers[table]}" + ".derived" * suite.derived
            definition = gx.ValidationDefinition(
                name=name,
                data=assets.add_dataframe_asset(name).add_batch_definition_whole_dataframe("whole"),
                suite=context.suites.add(library_suite(name, suite.expectations)),
            )
            context.validation_definitions.add(definition).run(
                batch_parameters={"dataframe": suite.tested()},
                run_id=gx.RunIdentifier(run_name=stage),
            )
    folder = (job.folders.staging / job.params["product"]).resolve()
    store = {"class_name": "TupleFilesystemStoreBackend", "base_directory": str(folder)}
    site = {"class_name": "SiteBuilder", "store_backend": store, "show_how_to_buttons": False}
    index = {"site_index_builder": {"class_name": "DefaultSiteIndexBuilder"}}
    context.add_data_docs_site("edupop", site | index)
    context.build_data_docs(["edupop"])


def _read(job: Job, name: str) -> pd.DataFrame:
    """Return a staged table, or the draws, which the catalog does not list."""
    listed = name in job.catalog.all_names
    return read_table(job.validated(name) if listed else job.staged(job.folders.table(name)))
