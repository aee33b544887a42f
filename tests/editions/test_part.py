"""Planning a build of some countries. tests/test_tutorial.py runs one."""

import pytest

from edupop.editions.load import load_edition
from edupop.editions.plan import Plan
from edupop.foundations.area_names import regions
from edupop.foundations.config import Layer
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256, write_json
from edupop.foundations.folders import Folders
from edupop.pipeline.records import recipe, reuse
from edupop.pipeline.source_files import Registry
from edupop.stages.harmonise.plan import plan_sources
from reading import countries, saved


def plan(folder, **keys):
    return Plan(folder, [Layer("the command line", keys)])


@pytest.mark.parametrize(
    ("countries", "name", "areas"),
    [
        ("kenya", "bundled-KEN", []),
        ("Korea, Republic of", "bundled-KOR", []),
        ("UGA,404", "bundled-KEN-UGA", ["Total"]),
        ("World", "bundled", None),
    ],
)
def test_the_folder_is_named_by_the_codes(tmp_path, countries, name, areas):
    found = plan(tmp_path, countries=countries)
    assert found.edition == name
    assert areas is None or list(regions(found.catalog.geography)) == areas


def test_only_a_whole_region_is_a_region(tmp_path):
    found = plan(tmp_path, countries=["Eastern Africa", "Ghana"])
    assert list(regions(found.catalog.geography)) == ["Total", "Eastern Africa"]
    assert found.edition.startswith(f"bundled-{len(found.catalog.geography.iso3)}areas-")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"countries": "Kenia"}, "the command line: 'countries'.*Did you mean 'kenya'"),
        ({"countries": "KEN", "targets": "long_range"}, "needs the whole world"),
        ({"countries": "KEN", "migrants_education": "origin"}, "needs the whole world"),
        ({"population_sources": "kenya2009"}, "not in 'education_sources'"),
        ({"own_figures": "mine.csv"}, "raw/mine.csv is missing"),
    ],
)
def test_a_faulty_choice(tmp_path, keys, expected):
    with pytest.raises(EdupopError, match=expected):
        plan(tmp_path, **keys)


def test_a_users_census_leaves_the_jobs_that_read_the_other_sources_as_they_were(tmp_path):
    def batches(**keys):
        settings = load_edition(tmp_path, [Layer("test", {"edition": "world2024", **keys})])[1]
        return plan_sources(tmp_path, settings, Registry(tmp_path, {}), countries()).batches

    (tmp_path / "config/isced").mkdir(parents=True)
    mapping = ("format_version: 1", "files: mine.csv", "country: Kenya", "year: 2009")
    saved(tmp_path / "config/isced/kenya2009.yaml", *mapping, "categories: { None: no_education }")
    *others, own = batches(pooling={"also": ["kenya2009"]}, population_sources="kenya2009")
    assert (others, list(own)) == (batches(), ["kenya2009"])


@pytest.mark.parametrize("fault", [None, "settings", "input", "damaged", "lost"])
def test_a_job_is_copied_only_if_it_is_the_same_and_intact(tmp_path, monkeypatch, fault):
    monkeypatch.chdir(tmp_path)
    theirs, own, params = Folders("a"), Folders("a-KEN"), {"edition_name": "a", "settings": 1}
    for path in (own.staging / "in", theirs.staging / "out"):
        write_json(path, path.name)
    files = {"inputs": {"in": sha256(own.staging / "in")}, "outputs": {"out": sha256(path)}}
    write_json(theirs.records / "job.json", {"recipe": recipe(params), **files})
    params |= {"edition_name": "a-KEN", "settings": 2 if fault == "settings" else 1}
    if fault in ("input", "damaged"):
        write_json(own.staging / "in" if fault == "input" else path, "changed")
    if fault == "lost":
        path.unlink()
    assert reuse(own, "job", params) == (None if fault else "a")
    assert (own.records / "job.json").exists() == (not fault)
