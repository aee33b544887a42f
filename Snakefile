# Population by age, sex and education for 195 countries to 2100, after KC et al. (2013).
#
# snakemake                               the edition `bundled`
# snakemake --config edition=wic2013      another edition
# snakemake --configfile mine.yaml        with changed settings
#
# Each job validates its tables and writes them to a staging folder. The last job publishes that.
# docs/architecture.md has the whole picture.

import re
import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.27")

# In a checkout this finds the package, installed or not.
sys.path.insert(0, str(Path(str(workflow.current_basedir), "workflow")))
from edupop.editions import hooks
from edupop.pipeline.job import run_rule

plan = hooks.start(config, workflow.is_main_process, workflow.output_settings.dryrun)


envvars:
    "EDUPOP_PLANS",


rule all:
    input:
        # Naming these too makes Snakemake remake one that is missing.
        staged=plan.everything,
        metadata=plan.folders.metadata,
        published=plan.folders.done,


include: "workflow/rules/inputs.smk"
include: "workflow/rules/sources.smk"
include: "workflow/rules/wpp.smk"
include: "workflow/rules/harmonise.smk"
include: "workflow/rules/own.smk"
include: "workflow/rules/base.smk"
include: "workflow/rules/assumptions.smk"
include: "workflow/rules/rates.smk"
include: "workflow/rules/project.smk"
include: "workflow/rules/comparison.smk"
include: "workflow/rules/plausibility.smk"
include: "workflow/rules/reconstruction.smk"
include: "workflow/rules/probabilistic.smk"
include: "workflow/rules/companions.smk"
include: "workflow/rules/results.smk"


onstart:
    hooks.begin(plan)


onsuccess:
    hooks.report_success(plan)


onerror:
    hooks.report_failure(plan)
