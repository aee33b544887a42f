"""docs/accuracy.md is current, as far as the session's editions can show."""

import re

import pytest

from edupop.foundations.folders import PROJECT
from edupop.results.published import Results
from write_accuracy import PAGE, PARTS

TEXT = PAGE.read_text(encoding="utf-8")
# The other parts need further editions or many draws. tests/stages/companions checks `companions`.
QUICK = ("published_run", "scenarios_2013", "scenarios_2023", "un_projections", "models")
QUICK += ("single_ages", "enrolment")


def test_the_tool_writes_every_part_of_the_page():
    assert re.findall(r"<!-- generated(.*) -->", TEXT) == [f": {name}" for name in PARTS]


@pytest.mark.mirror
@pytest.mark.parametrize("part", QUICK)
def test_the_part_is_current(part, wic2013, world2024, mirror, monkeypatch):
    monkeypatch.setenv("EDUPOP_MIRROR", str(mirror))
    rows = PARTS[part]({x.edition: Results(x.results) for x in (wic2013, world2024)}).splitlines()
    assert len(rows) > 2
    stale = [row for row in rows if row not in TEXT.splitlines()]
    assert stale == [], f"run tools/write_accuracy.py results {part}"


@pytest.mark.parametrize(
    ("in_readme", "on_page"),
    [
        (r"is (\S+) from its published", r"\| Population \| 2100 \| (\S+)"),
        (r"is (\S+) from the UN's", r"\| `world2024` \|.*?\| (\S+)"),
        (r"dissimilarity of\s+(\S+),", r"\| All \| \d+ \| (\S+),"),
    ],
)
def test_the_readmes_headline_figures_are_the_pages(in_readme, on_page):
    readme = (PROJECT / "README.md").read_text(encoding="utf-8")
    assert re.search(in_readme, readme)[1] == re.search(on_page, TEXT)[1]
