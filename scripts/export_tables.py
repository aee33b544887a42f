"""Write the exports that are CSV files."""

from edupop.exports.datapackage import write_package
from edupop.exports.files import iamc_file, time_steps
from edupop.exports.iamc import write_iamc
from edupop.exports.wcde import write_wcde
from edupop.pipeline.job import Job, run
from edupop.report.build import Build
from edupop.settings.indicators import ExportSettings


def main(job: Job) -> None:
    build, folder = Build.of(job), job.folders.staging
    settings = ExportSettings(**job.settings["exports"])
    if "wcde" in settings.formats:
        for scenario in build.catalog.scenarios:
            write_wcde(folder, build, scenario)
    if "iamc" in settings.formats:
        for annual in time_steps(settings):
            write_iamc(folder / iamc_file(annual), build, annual)
    if "datapackage" in settings.formats:
        write_package(folder, build, time_steps(settings))


if __name__ == "__main__":
    run(main, globals()["snakemake"])
