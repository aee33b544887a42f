"""Every way of getting edupop builds `bundled`, to the same bytes."""

import sys
import sysconfig
import venv

import pytest

from building import copy_checkout, execute, hashes, succeeded


def install(tmp_path, requirement):
    """A new environment with edupop, which borrows this one's libraries and fetches nothing."""
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    (site,) = home.glob("lib/python*/site-packages")
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    pip = [home / "bin/python", "-m", "pip", "--disable-pip-version-check", "install"]
    succeeded(execute([*pip, "--no-index", "--no-deps", "--no-build-isolation", "-I", requirement]))
    return home / "bin/edupop"


@pytest.fixture
def checkout(tmp_path):
    return copy_checkout(tmp_path / "checkout")


def test_plain_snakemake_in_a_checkout(bundled, checkout):
    done = succeeded(
        execute([sys.executable, "-m", "snakemake", "--config", "scenarios=medium"], cwd=checkout)
    )
    assert f"is in {checkout / 'results/bundled'}" in done.stdout
    medium = "projections/medium"
    assert hashes(checkout / "results/bundled" / medium) == hashes(bundled.results / medium)


def test_a_wheel_in_a_folder_with_an_awkward_name(bundled, checkout, tmp_path):
    succeeded(execute([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=checkout))
    edupop = install(tmp_path, next(checkout.glob("dist/*.whl")))
    checkout.rename(tmp_path / "gone")
    workdir = tmp_path / "Zoë's {data} $(touch x); 2010"
    succeeded(execute([edupop, "build", "--workdir", workdir], cwd=tmp_path))
    assert hashes(workdir / "results/bundled") == hashes(bundled.results)
    assert not list(tmp_path.rglob("x"))


def test_an_install_from_git_and_an_initialised_folder(bundled, checkout, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        succeeded(execute([*git, *command], cwd=checkout))
    edupop = install(tmp_path, f"git+{checkout.as_uri()}")
    succeeded(execute([edupop, "init", "study"], cwd=tmp_path))
    table = "sources/table3_tfr.parquet"  # the wheel's test goes through the other stages
    succeeded(
        execute([edupop, "build", "--", f"results/.work/bundled/{table}"], cwd=tmp_path / "study")
    )
    built = tmp_path / "study/results/.work/bundled" / table
    assert built.read_bytes() == (bundled.results / table).read_bytes()
