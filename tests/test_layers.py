"""Imports follow the flow of data through the stages. pyproject.toml has the layers."""

import grimp

from edupop.foundations.folders import PACKAGE
from edupop.stages import FOLDERS


def test_every_stage_is_listed_and_has_its_parts():
    folders = {path.parent.name for path in PACKAGE.glob("stages/*/__init__.py")}
    assert folders == set(FOLDERS)
    for name in ("tables.py", "job.py"):
        assert {path.parent.name for path in PACKAGE.glob(f"stages/*/{name}")} == folders


def test_a_stage_imports_only_those_before_it():
    graph = grimp.build_graph("edupop", cache_dir=None)
    backwards = graph.find_illegal_dependencies_for_layers(
        list(reversed(FOLDERS)), containers={"edupop.stages"}
    )
    assert [(x.importer, x.imported) for x in backwards] == []
