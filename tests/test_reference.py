"""docs/reference.md, which tools/write_reference.py writes from the code."""

import write_reference
from edupop.foundations.folders import PROJECT


def test_the_page_is_current():
    page = write_reference.PAGE.read_text(encoding="utf-8")
    assert page == write_reference.updated_page(), "Run: python tools/write_reference.py"


def test_it_lists_functions_methods_and_properties_and_nothing_private():
    page = write_reference.updated_page()
    for entry in ("load(edition='bundled', workdir='.')", ".has(name)", ".manifest", ".countries"):
        assert f"- `{entry}`: " in page
    for unwanted in ("- `_", "- `._", "_tables=", "mid_periods", str(PROJECT)):
        assert unwanted not in page
