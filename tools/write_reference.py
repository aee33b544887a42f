"""Write docs/reference.md from the signatures and docstrings of the public Python."""

import inspect
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from types import FunctionType
from typing import Any

from edupop.foundations.folders import PROJECT
from pages import with_generated

PAGE = PROJECT / "docs" / "reference.md"
# The public modules, by their heading on the page. Each one's `__all__` says what is listed.
MODULES = {
    "Open an edition": ["interface.api.edition", "results.published"],
    "Life tables and the projection step": [
        "foundations.demography.life_table",
        "foundations.demography.differential_mortality",
        "foundations.demography.step",
        "foundations.demography.attainment",
        "foundations.demography.cohorts",
        "foundations.demography.probit",
    ],
    "Indicators": [
        "stages.indicators.ages",
        "stages.indicators.ageing",
        "stages.indicators.schooling",
    ],
    "Scenarios and draws in memory": [
        "stages.project.scenario",
        "results.draws",
        "stages.probabilistic.simulation",
    ],
    "Lineage and comparison": [
        "results.lineage.explanation",
        "results.compare.decomposition",
        "results.compare.report",
    ],
    "Companion analyses": [
        "stages.companions.age_sex",
        "stages.companions.targets.start",
        "stages.companions.stabilisation",
        "stages.companions.long_range",
        "stages.companions.longevity",
        "stages.companions.postponement",
        "stages.companions.single_ages",
        "stages.companions.enrolment",
        "stages.companions.multistate",
        "stages.companions.life_expectancy",
        "stages.companions.small_populations",
        "stages.companions.parity",
        "stages.companions.pensions",
    ],
}
# A class's members that serve only the report, the exports and the briefing, and are not promised.
INTERNAL = {
    "Results": {
        *("of_job", "with_tables", "without", "sources_in", "shows", "labels", "marked", "status"),
        *("members", "names", "membership", "by_area", "summed", "people", "groups", "country"),
    }
}


def summary(thing: Any) -> str:
    """The docstring's first line. One that a dataclass made for itself does not count."""
    line = (thing.__doc__ or "").partition("\n")[0]
    return "" if inspect.isclass(thing) and line.startswith(f"{thing.__name__}(") else line


def signature(function: Any) -> str:
    """The public parameters, without their types. Only a plain default is spelled out."""
    plain = (type(None), str, int, float, tuple)
    shown = [
        x.replace(annotation=x.empty)
        if x.default is x.empty or isinstance(x.default, plain)
        else x.replace(annotation=x.empty, default=...)
        for x in inspect.signature(function).parameters.values()
        if x.name != "self" and not x.name.startswith("_")
    ]
    return str(inspect.Signature(shown)).replace("Ellipsis", "...")


def entry(name: str, thing: Any) -> str:
    call = name + signature(thing) if callable(thing) else name
    return f"- `{call}`: {summary(thing)}".removesuffix(": ")


def members(kind: type) -> Iterator[str]:
    for name, member in vars(kind).items():
        defined = isinstance(member, FunctionType | classmethod | property | cached_property)
        if defined and not name.startswith("_") and name not in INTERNAL.get(kind.__name__, ()):
            yield "  " + entry(f".{name}", getattr(kind, name))


def module_lines(name: str) -> Iterator[str]:
    module = import_module(f"edupop.{name}")
    yield f"\n### `{module.__name__}`\n\n{summary(module)}\n"
    public = [(key, thing) for key, thing in vars(module).items() if key in module.__all__]
    for key, thing in public:  # in the order of the source, since `__all__` is sorted
        yield entry(key, thing) if callable(thing) else f"- `{key}`"
        if inspect.isclass(thing):
            yield from members(thing)


def updated_page() -> str:
    lines = [f"- [{x}](#{x.lower().replace(' ', '-')})" for x in MODULES]
    for heading, names in MODULES.items():
        lines += [f"\n## {heading}", *(line for name in names for line in module_lines(name))]
    return with_generated(PAGE.read_text(encoding="utf-8"), "reference", "\n".join(lines))


if __name__ == "__main__":
    PAGE.write_text(updated_page(), encoding="utf-8")
