"""The report of a release, drawn again without the tables that the release leaves out."""

from edupop.pipeline.code_hash import code_hash
from edupop.pipeline.parquet import TABLE
from edupop.results.published import LeftOutError
from edupop.results.release.deposit import Deposit
from edupop.results.report.job import page

REPORT = "report/index.html"
WITHOUT = "This copy leaves out the figures of some sources. The README beside it lists them."


def redrawn(deposit: Deposit) -> bytes | None:
    """Return the page without the figures that are left out, or None if that cannot be done.

    It cannot if the page needs one of those tables, or if the report's code has changed since the
    build and so may not understand the tables.
    """
    results = deposit.results
    drawn_by = [x["code"] for x in results.manifest.get("jobs", ()) if REPORT in x["outputs"]]
    if drawn_by != [code_hash("results.report.job")]:
        return None
    withheld = {file for name in deposit.withheld for file in deposit.sources[name].files}
    tables = [x.removesuffix(TABLE) for x in deposit.left_out if x.endswith(TABLE)]
    shown = results.without(results.sources_in(withheld), tables)
    try:
        return page(shown, WITHOUT if deposit.withheld else "").encode()
    except LeftOutError:
        return None
