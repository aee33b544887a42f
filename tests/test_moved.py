"""Every public name of release 0.2.0 still imports from its old path."""

import inspect
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from building import execute, succeeded

LINES = Path(__file__).with_name("public_names_0.2.0.txt").read_text().splitlines()[1:]
DELETED_PLUMBING = ("edupop.pipeline.rule_graph", "edupop.pipeline.stale")
CHANGED_PLUMBING = ("tidy(folders,to_download)",)  # which deleted outputs to force their jobs
NAMES = {module: names for module, *names in map(str.split, LINES)}


@pytest.mark.parametrize("module", sorted(NAMES.keys() - {*DELETED_PLUMBING}))
def test_every_name_imports_and_takes_its_old_arguments(module):
    imported = import_module(module)
    for entry in NAMES[module]:
        name, _, listed = entry.rstrip(")").partition("(")
        found = reduce(getattr, name.split("."), imported)
        if "(" in entry and entry not in CHANGED_PLUMBING:
            then = list(filter(None, listed.split(",")))
            parameters = inspect.signature(found).parameters.values()
            now = [x for x in parameters if x.name != "self" and "VAR" not in x.kind.name]
            assert [x.name for x in now[: len(then)]] == then, name
            assert all(x.default is not x.empty for x in now[len(then) :]), name


def test_an_old_path_gives_the_very_same_objects_in_every_form_of_import():
    program = """
import edupop.demography.life_table
from edupop import errors
from edupop.lineage import explain
from edupop.probabilistic import draws, shocks
from edupop.settings.schema import *
from edupop.tables.stages import base
from edupop.foundations.demography import life_table
from edupop.stages.base import tables
from edupop.stages.rates import settings

assert edupop.demography.life_table is life_table
assert errors.EdupopError is edupop.EdupopError
assert GompertzSettings is settings.GompertzSettings and base.tables is tables.tables
assert callable(explain) and callable(draws) and callable(shocks.draw_shocks)
"""
    succeeded(execute([sys.executable, "-c", program]))


@pytest.mark.parametrize("name", ["nothing", "demography.nothing", "errors.nothing.at_all"])
def test_a_path_that_never_existed_is_an_import_error(name):
    with pytest.raises(ModuleNotFoundError):
        import_module(f"edupop.{name}")
