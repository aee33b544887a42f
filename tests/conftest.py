import fcntl
import os
import shutil
from functools import partial
from pathlib import Path

import pytest
from hypothesis import settings

from building import Built, before_the_rest, build, succeeded
from edupop.editions.load import load_edition
from edupop.foundations.folders import PROJECT
from small_edition import small_folder

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

MIRROR = os.environ.get("EDUPOP_MIRROR") and Path(os.environ["EDUPOP_MIRROR"]).resolve()
# While the variable names any folder at all, edupop downloads nothing.
os.environ["EDUPOP_MIRROR"] = str(PROJECT / "tests" / "no-mirror")
os.environ["SOURCE_DATE_EPOCH"] = "1700000000"  # or builds either side of midnight would differ

NO_NETWORK = """
import pathlib, sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.sendto"):
        pathlib.Path(__file__).with_name("attempted").write_text(repr(arguments))
        raise OSError("This build must not use the network.")

pathlib.Path(__file__).with_name("watched").touch()
sys.addaudithook(refuse)
"""


def pytest_addoption(parser):
    parser.addoption("--require-mirror", action="store_true", help="fail where a test would skip")


def pytest_configure(config):
    # Workers inherit the environment, in which the variable has been replaced.
    config.mirror = config.workerinput["mirror"] if hasattr(config, "workerinput") else MIRROR


def pytest_configure_node(node):
    node.workerinput["mirror"] = str(MIRROR or "")


def pytest_runtest_setup(item):
    mirror = item.config.mirror
    if item.get_closest_marker("mirror") and not (mirror and Path(mirror).is_dir()):
        stop = pytest.fail if item.config.getoption("--require-mirror") else pytest.skip
        stop("needs EDUPOP_MIRROR to name a folder with the real source files")


def _build_once(factory, edition, *arguments, prepare=None, **variables):
    """Build in a folder that all workers share, after `prepare` has filled it."""
    root = factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root
    workdir = root / (prepare.__name__ if prepare else edition)
    with workdir.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (workdir / "stdout.txt").exists():
            if prepare:
                prepare(workdir)
            (workdir / "guard").mkdir(parents=True, exist_ok=True)
            (workdir / "guard" / "sitecustomize.py").write_text(NO_NETWORK)
            guarded = before_the_rest(workdir / "guard")
            done = build(workdir, edition, *arguments, PYTHONPATH=guarded, **variables)
            (workdir / "stdout.txt").write_text(succeeded(done).stdout)
    return Built(workdir, edition)


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    return partial(_build_once, tmp_path_factory)


@pytest.fixture(scope="session")
def bundled(tmp_path_factory):
    return _build_once(tmp_path_factory, "bundled")


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    """`bundled` on a few countries, for tests of the workflow."""
    return _build_once(tmp_path_factory, "bundled", prepare=small_folder)


@pytest.fixture(scope="session")
def mirror(pytestconfig):
    return Path(pytestconfig.mirror)


@pytest.fixture(scope="session")
def wic2013(tmp_path_factory, mirror):
    return _build_once(
        tmp_path_factory,
        "wic2013",
        "--target=comparison",
        "--target=reconstruction",
        "--scenario=medium",
        EDUPOP_MIRROR=str(mirror),
    )


@pytest.fixture(scope="session")
def world2024(tmp_path_factory, mirror):
    """Built with the settings of the how-to: five SSPs, the reconstruction and an IAMC file."""
    page = (PROJECT / "docs/exports.md").read_text(encoding="utf-8")
    config = tmp_path_factory.mktemp("how_to") / "ssps.yaml"
    config.write_text(page.split("```yaml")[1].split("```")[0])
    return _build_once(tmp_path_factory, "world2024", "--config", config, EDUPOP_MIRROR=str(mirror))


@pytest.fixture(params=["bundled", pytest.param("wic2013", marks=pytest.mark.mirror)])
def built(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def workdir(small, tmp_path):
    """A copy of the finished build of `small`."""
    return shutil.copytree(small.workdir, tmp_path / "work")


@pytest.fixture
def bundled_copy(bundled, tmp_path):
    """A copy of the finished build of `bundled`, for a test that needs all its countries."""
    yield shutil.copytree(bundled.workdir, tmp_path / "work")
    shutil.rmtree(tmp_path / "work")


@pytest.fixture(scope="session")
def defaults():
    return load_edition(PROJECT)[1]
