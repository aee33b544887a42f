# Population by age, sex and education for 195 countries to 2100, after KC et al. (2013).
#
# snakemake                               the edition `bundled`
# snakemake --config edition=wic2013      another edition
# snakemake --configfile mine.yaml        with changed settings
#
# Jobs write to a staging folder, and the last one publishes it. A job lists the gates of the tables
# that it reads as `ancient`: it waits for them, but is not rerun just because they were.
# The longest chain of jobs leads to the base year. Its rules have priority, to keep two cores busy.

import re
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# In a checkout this finds the package, installed or not.
sys.path.insert(0, str(Path(workflow.basedir, "workflow")))
from edupop.pipeline import hooks, stale

plan = hooks.start(config, workflow.is_main_process)


rule all:
    input:
        fetched=plan.fetched(list(plan.files)),
        # Naming the tables too makes Snakemake remake one that a failed job removed.
        tables=plan.tables(*plan.stages),
        gates=plan.gates(*plan.stages),
        products=[str(plan.folders.staging / name) for name in plan.products],
        published=str(plan.folders.receipt),


include: "workflow/rules/sources.smk"
include: "workflow/rules/wpp.smk"
include: "workflow/rules/harmonise.smk"
include: "workflow/rules/base.smk"
include: "workflow/rules/assumptions.smk"
include: "workflow/rules/migration.smk"
include: "workflow/rules/rates.smk"
include: "workflow/rules/project.smk"
include: "workflow/rules/analyses.smk"
include: "workflow/rules/indicators.smk"
include: "workflow/rules/probabilistic.smk"
include: "workflow/rules/companions.smk"
include: "workflow/rules/publish.smk"


if workflow.is_main_process and not workflow.output_settings.dryrun:
    stale.remove_stale_outputs(plan.folders, workflow.rules)


onsuccess:
    hooks.report_success(plan)


onerror:
    hooks.report_failure(plan)
