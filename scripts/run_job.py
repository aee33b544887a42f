"""Run a rule's job in a process of its own. The rule's params name the job."""

import gc

from edupop.pipeline.job import job_function, run

if __name__ == "__main__":
    gc.disable()  # jobs are short, and collecting slows the large imports by a quarter
    snakemake = globals()["snakemake"]
    run(job_function(snakemake.params), snakemake)
