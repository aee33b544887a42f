"""A failed or killed build loses nothing, and the next one needs no help."""

import os
import resource
import signal
import subprocess
import time

import pytest

from building import EDUPOP, build, hashes, message, succeeded
from releasing import call
from small_edition import small_folder


def start(workdir, *arguments):
    command = [*EDUPOP, "build", "--workdir", workdir, *arguments]
    return subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        # A shell's background jobs ignore Ctrl-C, and so would their children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_until_gone(path, process):
    while path.exists():
        assert process.poll() is None
        time.sleep(0.01)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_build(small, workdir, stop):
    (workdir / "mine.yaml").write_text("gompertz: {beta_exponent: 0}")
    with start(workdir, "--config", workdir / "mine.yaml") as process:
        # Snakemake removes a job's outputs as it starts. By then the rates have changed.
        wait_until_gone(workdir / "results/.work/bundled/validation/project.json", process)
        os.killpg(process.pid, stop)
        assert "Traceback" not in process.stdout.read()
    assert process.returncode != 0
    assert hashes(workdir / "results/bundled") == hashes(small.results)
    succeeded(call("verify", "bundled", "--workdir", workdir))
    if stop == signal.SIGKILL:  # which gives nothing the chance to clean up
        succeeded(build(workdir))
        assert hashes(workdir / "results/bundled") == hashes(small.results)


def test_a_failed_job_fails_again_and_keeps_the_last_good_build(small, workdir):
    table = workdir / "raw/kc2013/table4_fertility_ratios.csv"
    table.parent.mkdir(parents=True)
    table.write_text("m49,education,ratio,status\n276,e1,2.59,as_printed\n276,e2,2.")
    (workdir / "mine.yaml").write_text("checksums: {kc2013/table4_fertility_ratios.csv: unchecked}")
    for _ in range(2):
        said = message(build(workdir, "--config", workdir / "mine.yaml"))
        assert f"{table}, line 3: found 3 cells" in said
        assert "still holds the last good build" in said
    assert hashes(workdir / "results/bundled") == hashes(small.results)


def test_a_full_disk(small, workdir):
    """A limit on the size of files stands in for it, which the life tables pass."""
    limit = (small.results / "rates/life_tables.parquet").stat().st_size // 2
    (workdir / "mine.yaml").write_text("gompertz: {beta_exponent: 0}")
    done = subprocess.run(
        [*EDUPOP, "build", "--workdir", workdir, "--config", workdir / "mine.yaml"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert "File too large" in message(done)
    assert hashes(workdir / "results/bundled") == hashes(small.results)
    assert not list(workdir.rglob("*.partial"))
    succeeded(build(workdir))
    assert hashes(workdir / "results/bundled") == hashes(small.results)


@pytest.mark.parametrize("free", [0, 8])
def test_a_disk_with_no_room_is_named_and_not_an_earlier_error(small, workdir, free):
    """With a few bytes free, it is Snakemake that fails to write."""
    (errors := workdir / "results/.work/bundled/errors").mkdir(exist_ok=True)
    (errors / "derive_rates.txt").write_text("An earlier error.")
    done = subprocess.run(
        [*EDUPOP, "build", "--workdir", workdir, "--scenario", "ssp1"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (free, free)),
    )
    assert "File too large" in (said := message(done))
    assert str(workdir) in said
    assert "An earlier error" not in said
    assert hashes(workdir / "results/bundled") == hashes(small.results)


def test_a_home_folder_that_cannot_be_written(tmp_path):
    """No folder can be made inside a file, not even by root."""
    (home := tmp_path / "home").write_text("")
    variables = {"HOME": str(home), "XDG_CACHE_HOME": None, "XDG_CONFIG_HOME": None}
    done = succeeded(build(small_folder(tmp_path), "--scenario", "medium", **variables))
    assert not done.stderr
    assert (tmp_path / "results/bundled/report/index.html").is_file()


def test_a_table_changed_behind_its_gate_is_not_read(small, workdir):
    path = workdir / "results/.work/bundled/projections/medium/components.parquet"
    before = path.stat()
    small.read("projections/medium/components").assign(births=-1.0).to_parquet(path)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    (workdir / "results/bundled/manifest.json").unlink()
    assert "is not the table that was validated" in message(build(workdir))
    succeeded(build(workdir))
    assert hashes(workdir / "results/bundled") == hashes(small.results)


def test_damaged_results_are_restored_once_by_two_builds_at_a_time(small, workdir):
    (workdir / "results/bundled/base/population.parquet").write_text("junk")
    (workdir / "results/bundled/rates/asfr.parquet").unlink()
    processes = [start(workdir), start(workdir)]
    said = "".join(process.communicate()[0] for process in processes)
    assert [process.returncode for process in processes] == [0, 0]
    assert said.count("lost or changed base/population.parquet, rates/asfr.parquet") == 1
    assert said.count("Nothing to be done") == 1
    assert hashes(workdir / "results/bundled") == hashes(small.results)
