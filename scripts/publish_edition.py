"""Move the validated tables into results/<edition>/, with their manifest."""

from dataclasses import asdict

from edupop import __version__
from edupop.files.stored import sha256, write_json
from edupop.pipeline.code_hash import library_versions
from edupop.pipeline.job import Job, run
from edupop.publish.headline import headline
from edupop.publish.manifest import FORMAT_VERSION, read_manifest
from edupop.publish.swap import publish


def main(job: Job) -> None:
    folders, stages = job.folders, job.params["stages"]
    paths = [job.validated(name) for stage in stages for name in job.catalog.names(stage)]
    paths += [folders.gate(stage) for stage in stages]
    paths += [folders.staging / name for name in job.params["products"]]
    inputs, left_out = {}, {}
    for name, path in job.sources().items():
        file = job.files[name]
        credit, found = job.params["credits"][file.name], sha256(path)
        inputs[file.name] = {"source": file.source, "sha256": found, "address": file.address}
        inputs[file.name] |= {**credit, "matches_registry": found == credit["registered_sha256"]}
        left_out[file.source] = job.areas(name).left_out
    manifest = {
        "format_version": FORMAT_VERSION,
        "edition": folders.edition,
        "versions": {"edupop": __version__, **library_versions()},
        "settings": job.settings,
        "headline": headline(job.read("projections/medium/population")),
        "areas_left_out": left_out,
        "models": job.catalog.models,
        "countries": [asdict(country) for country in job.catalog.geography.countries],
        "groups": job.params["groups"],
        "scenarios": job.params["definitions"],
        "inputs": inputs,
    }
    files = {path.relative_to(folders.staging).as_posix(): path for path in paths}
    publish(folders.published, files, manifest)
    write_json(folders.receipt, read_manifest(folders.published))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
