"""Every way of getting edupop builds `bundled`, to the same bytes."""

import json
import re
import sys
import sysconfig
import venv
from functools import partial

import pytest

from building import copy_checkout, execute, hashes, succeeded
from releasing import contents
from small_edition import small_folder


def install(tmp_path, requirement):
    """A new environment with edupop, which borrows this one's libraries and fetches nothing."""
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    (site,) = home.glob("lib/python*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    pip = [home / "bin/python", "-m", "pip", "--disable-pip-version-check", "install"]
    succeeded(execute([*pip, "--no-index", "--no-deps", "--no-build-isolation", "-I", requirement]))
    return home / "bin/edupop"


def committed(checkout):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        succeeded(execute([*git, *command], cwd=checkout))
    return succeeded(execute([*git, "rev-parse", "HEAD"], cwd=checkout)).stdout.strip()


@pytest.fixture
def checkout(tmp_path):
    return copy_checkout(tmp_path / "checkout")


def test_plain_snakemake_in_a_checkout(small, checkout, tmp_path):
    options = ("--directory", small_folder(tmp_path / "work"), "--config", "scenarios=medium")
    done = succeeded(execute([sys.executable, "-m", "snakemake", *options], cwd=checkout))
    assert f"is in {tmp_path / 'work/results/bundled'}" in done.stdout
    medium = "projections/medium"
    assert hashes(tmp_path / "work/results/bundled" / medium) == hashes(small.results / medium)


def test_a_wheel_releases_and_rebuilds_in_a_folder_with_an_awkward_name(small, checkout, tmp_path):
    commit = committed(checkout)
    succeeded(execute([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=checkout))
    edupop = install(tmp_path, next(checkout.glob("dist/*.whl")))
    checkout.rename(tmp_path / "gone")
    workdir = tmp_path / "Zoë's {data} $(touch x); 2010"
    run = partial(execute, cwd=tmp_path, PYTHONPATH=None)
    succeeded(run([edupop, "release", small.results, "--output", "data.zip"]))
    release = json.loads(contents(tmp_path / "data.zip")["release.json"])
    assert release["built_by"]["commit"] == commit
    done = succeeded(run([edupop, "verify", "data.zip", "--rebuild", workdir]))
    assert re.search(r"The results agree: (\d+) of \1 tables have the same bytes", done.stdout)
    assert hashes(workdir / "results/bundled") == hashes(small.results)
    assert "up to date" in succeeded(run([edupop, "build", "--workdir", workdir])).stdout
    assert not list(tmp_path.rglob("x"))


def test_an_install_from_git_and_an_initialised_folder(small, checkout, tmp_path):
    committed(checkout)
    edupop = install(tmp_path, f"git+{checkout.as_uri()}")
    succeeded(execute([edupop, "init", "study"], cwd=tmp_path))
    small_folder(tmp_path / "study")
    table = "sources/table3_tfr.parquet"  # the wheel's test goes through the other stages
    succeeded(
        execute([edupop, "build", "--", f"results/.work/bundled/{table}"], cwd=tmp_path / "study")
    )
    built = tmp_path / "study/results/.work/bundled" / table
    assert built.read_bytes() == (small.results / table).read_bytes()
