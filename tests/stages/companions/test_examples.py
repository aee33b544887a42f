"""The examples in docs/companions.md."""

import doctest
import importlib
import re

import yaml

from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.folders import PROJECT
from edupop.stages.companions.plan import TARGETS
from edupop.stages.companions.settings import LongRangeSettings, StabilisationSettings
from write_reference import MODULES

PAGE = (PROJECT / "docs/companions.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL)


def test_the_examples_print_what_the_page_says():
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks("pycon")), {}, "page", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_every_public_function_has_an_example():
    modules = (importlib.import_module(f"edupop.{x}") for x in MODULES["Companion analyses"])
    functions = [name for module in modules for name in module.__all__ if name.islower()]
    assert "momentum" in functions
    assert [name for name in functions if not re.search(rf"\b{name}\(", PAGE)] == []


def test_the_settings_shown_are_valid_and_the_defaults(tmp_path):
    shown = {x: yaml.safe_load(text)[x] for x, text in zip(TARGETS, blocks("yaml"), strict=True)}
    settings = Plan(tmp_path, [Layer("the docs", shown | {"targets": TARGETS})]).settings
    assert settings.long_range.model_dump() == LongRangeSettings().model_dump()
    assert settings.stabilisation.model_dump() == StabilisationSettings().model_dump()
