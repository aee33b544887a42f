"""The jobs of the rules `export_workbook` and `export_tables`."""

from edupop.pipeline.job import Job
from edupop.results.exports.datapackage import write_package
from edupop.results.exports.excel import write_workbook
from edupop.results.exports.files import iamc_file, time_steps, workbook_file
from edupop.results.exports.iamc import write_iamc
from edupop.results.exports.settings import ExportSettings
from edupop.results.exports.wcde import write_wcde
from edupop.results.report.build import Build


def workbook(job: Job) -> None:
    """Write one scenario's Excel workbook."""
    scenario = job.wildcards["scenario"]
    write_workbook(job.folders.staging / workbook_file(scenario), Build.of(job), scenario)


def text_files(job: Job) -> None:
    """Write the exports that are CSV files."""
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
