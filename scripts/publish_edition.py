"""Move the validated tables into results/<edition>/, with their manifest."""

from edupop.files.stored import write_json
from edupop.pipeline.job import Job, run
from edupop.publish.describe import describe_build
from edupop.publish.manifest import read_manifest
from edupop.publish.swap import publish


def main(job: Job) -> None:
    folders, stages = job.folders, job.params["stages"]
    paths = [job.validated(name) for stage in stages for name in job.catalog.names(stage)]
    paths += [folders.gate(stage) for stage in stages]
    paths += [folders.staging / name for name in job.params["products"]]
    files = {path.relative_to(folders.staging).as_posix(): path for path in paths}
    publish(folders.published, files, describe_build(job, files), with_crate=True)
    write_json(folders.receipt, read_manifest(folders.published))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
