"""edupop behaves as Snakemake's users expect of any workflow."""

import json
import re
import shutil
import sys
import zipfile

import pytest

from building import build, execute, hashes, message, snakemake, succeeded
from edupop.foundations.folders import PROJECT

BASE = "results/bundled/base/population.parquet"
PARENT = """
module edupop:
    snakefile: {snakefile!r}
    config: {{"scenarios": ["medium"], "gompertz": {{"beta_exponent": 0}}}}

use rule * from edupop as edupop_*

rule copy:
    input: "results/bundled/rates/asfr.parquet"
    output: "mine.parquet"
    shell: "cp {{input}} {{output}}"
"""


def state(folder):
    """The time and size of every file, but for Snakemake's own log and cache."""
    paths = (x for x in folder.rglob("*") if not {"log", "iocache", "__pycache__"} & {*x.parts})
    return {x: (x.stat().st_mtime_ns, x.stat().st_size) for x in paths if x.is_file()}


@pytest.mark.parametrize("command", ["--dag", "--rulegraph", "--dry-run", "--summary"])
def test_a_read_only_command_changes_no_file(workdir, command):
    """Each fault here is one that a build would mend."""
    (workdir / "results/bundled/rates/asfr.parquet").write_text("junk")
    (workdir / "results/.bundled.next").mkdir()
    for leftover in ("results/.bundled.next/x", "results/.work/bundled/.x.1.partial"):
        (workdir / leftover).touch()
    (workdir / ".snakemake/edupop/bundled.id").unlink()
    before = state(workdir)
    done = succeeded(snakemake(workdir, "--config", "migration={scale: 0.5}", command))
    assert "derive_rates" in done.stdout or command == "--summary"
    assert state(workdir) == before


def test_the_graph_of_an_empty_folder_makes_no_results(tmp_path):
    assert "publish_edition" in succeeded(build(tmp_path, "--", "--dag")).stdout
    assert not (tmp_path / "results").exists()


def test_snakemakes_report(workdir):
    before = state(workdir / "results")
    succeeded(build(workdir, "--", "--report", "report.zip"))
    with zipfile.ZipFile(workdir / "report.zip") as report:
        assert any(name.endswith("/index.html") for name in report.namelist())
        assert b"derive_rates" in report.read("report/report.html")
    assert state(workdir / "results") == before
    for pins in ("requirements.txt", "environment.yml"):  # the tests' own tools bring it anyway
        assert "pygments==" in (PROJECT / pins).read_text()


def test_a_published_file_is_a_target(small, workdir):
    shutil.rmtree(workdir / "results/bundled")
    succeeded(snakemake(workdir, BASE))
    assert hashes(workdir / "results/bundled") == hashes(small.results)
    assert "Nothing to be done" in succeeded(snakemake(workdir, BASE)).stderr
    planned = succeeded(snakemake(workdir, BASE, "-n", "--config", "migration={scale: 0.5}")).stdout
    assert "rule make_assumptions" in planned
    assert "No rule to produce" in snakemake(workdir, BASE.replace("base", "bass")).stderr


def test_as_a_module_of_another_workflow(small, workdir):
    """With none of the profile's settings, so that each job has a process of its own."""
    (workdir / "Snakefile").write_text(PARENT.format(snakefile=str(PROJECT / "Snakefile")))
    done = succeeded(snakemake(workdir, "--cores", "2", "mine.parquet", checkout=workdir))
    assert {"edupop_derive_rates", "edupop_publish_edition", "copy"} <= {
        *re.findall(r"rule (\w+):", done.stderr)
    }
    mine = (workdir / "mine.parquet").read_bytes()
    assert mine == (workdir / "results/bundled/rates/asfr.parquet").read_bytes()
    assert mine != (small.results / "rates/asfr.parquet").read_bytes()
    assert (
        "Nothing to be done"
        in succeeded(snakemake(workdir, "-n", "edupop_all", checkout=workdir)).stdout
    )


def test_a_job_on_a_cluster_needs_the_plan_that_the_build_started_with(tmp_path):
    start = "from edupop.editions import hooks; hooks.start({}, is_main_process=%s)"
    tell = start % True + "; import os; print(os.environ['EDUPOP_PLANS'])"
    changes = json.dumps([("mine.yaml", {"migration": {"scale": 0.5}})])
    plans = succeeded(
        execute([sys.executable, "-c", tell], tmp_path, EDUPOP_CHANGES=changes)
    ).stdout
    job = [sys.executable, "-c", start % False]
    succeeded(execute(job, tmp_path, EDUPOP_PLANS=plans, EDUPOP_CHANGES=changes))
    assert "other settings" in message(execute(job, tmp_path, EDUPOP_PLANS=plans))
