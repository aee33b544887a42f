"""The files of a comparison, in results/comparisons/."""

from pathlib import Path

from edupop.foundations.files.stored import replacing
from edupop.pipeline.parquet import write_table
from edupop.results.compare.decomposition import decompose
from edupop.results.compare.report import report_page, sums
from edupop.results.publish.manifest import find_edition
from edupop.results.published import Results

CELLS, COUNTRIES, REPORT = "differences.parquet", "countries.csv", "report.html"


def write_comparison(workdir: Path, earlier: str, later: str) -> Path:
    """Compare two editions, given by name or by folder. Returns the folder of the report."""
    before, after = (Results(find_edition(workdir, name)) for name in (earlier, later))
    cells = decompose(before, after)
    name = "_vs_".join(results.folder.resolve().name for results in (before, after))
    folder = workdir / "results" / "comparisons" / name
    write_table(folder / CELLS, cells)
    with replacing(folder / COUNTRIES) as partial:
        sums(cells, "iso3", "year").to_csv(partial)
    with replacing(folder / REPORT) as partial:
        partial.write_text(report_page(cells, before, after), encoding="utf-8")
    return folder
