"""The examples in docs/companions/."""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest
import yaml

from edupop.editions.plan import Plan
from edupop.foundations.config.folders import PROJECT
from edupop.foundations.config.layers import Layer
from edupop.stages import companions
from edupop.stages.companions.plan import TARGETS
from edupop.stages.companions.settings import LongRangeSettings, StabilisationSettings

PAGES = {path.stem: path.read_text() for path in (PROJECT / "docs/companions").glob("*.md")}
NOT_METHODS = {"arguments", "expectations", "job", "plan", "settings", "tables", "targets"}
INTERNAL = {"mid_periods", "project_by_rule", "on_ages", "table_of"}


def blocks(page, language):
    return "\n".join(re.findall(f"```{language}\n(.*?)```", PAGES[page], re.DOTALL))


@pytest.mark.parametrize("page", [*TARGETS, "life_tables"])
def test_the_examples_print_what_the_page_says(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_every_function_has_an_example():
    examples = "\n".join(blocks(page, "pycon") for page in PAGES)
    found = [x.name for x in pkgutil.iter_modules(companions.__path__) if x.name not in NOT_METHODS]
    names = [
        name
        for module in (importlib.import_module(f"{companions.__name__}.{x}") for x in found)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__ and name[0] != "_" and name not in INTERNAL
    ]
    assert "momentum" in names
    assert [name for name in names if not re.search(rf"\b{name}\(", examples)] == []


def test_the_settings_shown_are_valid_and_the_defaults(tmp_path):
    shown = {page: yaml.safe_load(blocks(page, "yaml"))[page] for page in TARGETS}
    settings = Plan(tmp_path, [Layer("the docs", shown | {"targets": TARGETS})]).settings
    assert settings.long_range.model_dump() == LongRangeSettings().model_dump()
    assert settings.stabilisation.model_dump() == StabilisationSettings().model_dump()
