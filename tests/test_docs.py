"""The manual's links, the pages that other files name, and the Python names that it shows."""

import pkgutil
import re

import pytest

from edupop.foundations.folders import PROJECT

MANUAL = sorted(PROJECT.glob("docs/*.md"))
FOLDERS = ("config", "profiles", "raw", "schedules", "scripts", "tests", "tools", "workflow")
TEXT_FILES = {".cff", ".html", ".js", ".md", ".py", ".smk", ".toml", ".yaml", ".yml", ""}
FILES = [
    path
    for path in (
        *PROJECT.iterdir(),
        *MANUAL,
        *(x for y in FOLDERS for x in (PROJECT / y).rglob("*")),
    )
    if path.is_file() and path.suffix in TEXT_FILES and not path.name.startswith(".")
]
FOR_USERS = [x for x in MANUAL if x.stem not in ("architecture", "contributing", "performance")]


def text_of(path):
    return path.read_text("utf-8", "replace")


def exists(target, anchor):
    if not (target.exists() and anchor):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text_of(target), flags=re.S), re.M)
    return anchor in [re.sub(r"[^\w -]", "", x.lower()).replace(" ", "-") for x in headings]


def test_every_link_leads_somewhere():
    broken = [
        f"{page.name}: {name}#{anchor}"
        for page in FILES
        if page.suffix == ".md"
        for name, anchor in re.findall(r"\]\((?!http|\$)([^)#]*)#?([^)]*)\)", text_of(page))
        if not exists(page.parent / name if name else page, anchor)
    ]
    assert broken == []


def test_every_page_that_a_file_names_exists():
    named = [
        (path.relative_to(PROJECT), name, anchor)
        for path in FILES
        for name, anchor in re.findall(r"\b(docs/[\w/-]+\.md)#?([\w-]*)", text_of(path))
    ]
    assert len(named) > 50
    assert [x for x in named if not exists(PROJECT / x[1], x[2])] == []


def test_the_readme_lists_every_page():
    assert [
        x.name for x in MANUAL if f"(docs/{x.name})" not in text_of(PROJECT / "README.md")
    ] == []


@pytest.mark.parametrize("page", FOR_USERS, ids=lambda page: page.name)
def test_the_python_names_and_tools_that_a_page_shows_exist(page):
    text = text_of(page)
    names = re.findall(r"(?<![\w/.-])edupop(?:\.\w+)+", text)
    for module, imported in re.findall(r"from (edupop\S*) import ([\w, ]+)", text):
        names += [f"{module}.{x.split()[0]}" for x in imported.split(",")]
    for name in names:
        pkgutil.resolve_name(name)
    assert [x for x in re.findall(r"tools/\w+\.py", text) if not (PROJECT / x).exists()] == []
    assert "workflow/edupop" not in text  # the user manual points at public names alone
