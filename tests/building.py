"""Running edupop as a user does, and reading what it wrote."""

import os
import shutil
import subprocess
import sys
from functools import cache

import pandas as pd

from edupop.foundations.files.stored import sha256
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import Geography, load_geography
from edupop.pipeline.catalog import Catalog
from edupop.pipeline.tables import to_array
from small_edition import COUNTRIES

CATALOG = Catalog(load_geography(PROJECT), 2010)
SMALL = Catalog(
    Geography(tuple(x for x in CATALOG.geography.countries if x.iso3 in COUNTRIES)), 2010
)
EDUPOP = [sys.executable, "-m", "edupop"]


def execute(command, cwd=None, **variables):
    environment = {key: x for key, x in {**os.environ, **variables}.items() if x is not None}
    return subprocess.run(
        list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True
    )


def build(workdir, *arguments, **variables):
    return execute([*EDUPOP, "build", "--workdir", workdir, *arguments], **variables)


def snakemake(workdir, *arguments, checkout=PROJECT):
    command = [sys.executable, "-m", "snakemake", "--snakefile", checkout / "Snakefile"]
    return execute([*command, *arguments], cwd=workdir)


def before_the_rest(folder):
    """A PYTHONPATH that starts with this folder."""
    return os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))


def succeeded(done):
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def message(done):
    """What a failed command said, which must be a message and no traceback."""
    assert done.returncode == 1, done.stdout + done.stderr
    assert done.stderr.startswith("edupop: ")
    assert "Traceback" not in done.stderr + done.stdout
    return done.stderr


def hashes(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): sha256(path) for path in files}


def copy_checkout(target):
    target.mkdir(exist_ok=True)
    for name in (
        "config",
        "profiles",
        "raw/bundled",
        "raw/estimates",
        "raw/kc2013",
        "scripts",
        "workflow",
    ):
        shutil.copytree(PROJECT / name, target / name)
    for name in ("Snakefile", "environment.yml", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / name, target)
    shutil.copy(PROJECT / "requirements.txt", target)
    shutil.copy(PROJECT / "raw/README.md", target / "raw")
    return target


class Built:
    """A finished build. Tests that change one work on a copy."""

    def __init__(self, workdir, edition):
        self.workdir, self.edition = workdir, edition
        self.results = workdir / "results" / edition
        self._read = cache(lambda name: pd.read_parquet(self.results / f"{name}.parquet"))

    def read(self, name):
        return self._read(name).copy()

    def array(self, name, column):
        return to_array(self._read(name), column, CATALOG[name].axes)
