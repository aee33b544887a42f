"""Which files a release leaves out, for their sources' terms."""

import json
import re
import shutil
from dataclasses import replace

import pyarrow.parquet as pq
import pytest
from rocrate.rocrate import ROCrate

import edupop
from building import CATALOG, succeeded
from edupop.foundations.config import read_yaml
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import Registry
from edupop.results.archive import unpacked
from edupop.results.published import Results
from edupop.results.release import pack
from edupop.results.release.deposit import REPORT, Choices, entry_of, meaning_of, repeated_sources
from edupop.results.release.pack import plan_deposit, redrawn
from edupop.results.report.private import Private
from edupop.results.report.trust import Cohorts
from releasing import call, contents

REGISTRY = (PROJECT / "config/sources.yaml").read_text(encoding="utf-8")
FIGURES = {"value", "share", "at_least", "low_education"}


def registry_in(folder, text):
    (folder / "config").mkdir()
    (folder / "config/sources.yaml").write_text(text, encoding="utf-8")
    return folder


def test_every_packaged_source_states_its_terms():
    sources = read_yaml(PROJECT / "config/sources.yaml")["sources"]
    assert [name for name, x in sources.items() if "redistribution" not in x] == []


def test_every_declared_table_and_column_is_in_the_dictionary():
    """Add what this lists to results/release/assets/dictionary.yaml."""
    lacking = [name for name in CATALOG.all_names if not entry_of(name).about]
    columns = ((name, column) for name in CATALOG.all_names for column in CATALOG[name].columns)
    assert [*lacking, *(x for x in columns if not meaning_of(*x))] == []


def test_an_earlier_releases_registry_gains_the_terms_but_not_for_another_address(tmp_path):
    earlier = re.sub(r" +redistribution: .*\n", "", REGISTRY).replace("/PPgp/", "/other/", 1)
    registry = Registry(registry_in(tmp_path, earlier), {})
    found = {x: registry.credit(x, registry.names(x)[0])["redistribution"] for x in registry}
    assert [found[x] for x in ("kc2013", "wic2018", "wpp2024")] == [
        "with_credit",
        "share_alike",
        "unknown",
    ]


def test_a_table_that_the_dictionary_lacks_repeats_all_that_its_job_read(bundled):
    results = Results(bundled.results)
    reads = {
        "new/copy.parquet": ["wpp/population.parquet"],
        "new/sum.parquet": ["projections/medium/population.parquet"],
        "exports/new.csv": ["new/copy.parquet", "sources/table3_tfr.parquet"],
    }
    for name, inputs in reads.items():
        results.manifest["jobs"].append({"inputs": inputs, "sources": {}, "outputs": [name]})
    results.manifest["outputs"] |= dict.fromkeys([*reads, "new/unrecorded.parquet"])
    repeated = repeated_sources(results)
    assert [repeated[name] for name in reads] == [
        {"bundled_extract"},
        set(),
        {"bundled_extract", "kc2013"},
    ]
    everything = {file["source"] for file in results.manifest["inputs"].values()}
    assert repeated["new/unrecorded.parquet"] == everything


def test_a_table_that_is_left_out_says_how_to_rebuild_it(bundled, tmp_path):
    closed = REGISTRY.replace(
        "with_credit\n    folder: bundled",
        "Share alike\n    address: http://127.0.0.1/synthetic\n    folder: bundled",
    )
    copy = shutil.copytree(bundled.results, registry_in(tmp_path, closed) / "results/bundled")
    output = tmp_path / "my data.zip"
    said = succeeded(call("release", copy, "--output", output)).stdout
    assert "bundled_extract may be passed on only under its own licence" in said
    files = contents(output)
    absent = {name for name in Results(copy).manifest["outputs"] if name not in files}
    assert absent == {f"{name}.parquet" for name in CATALOG.names("wpp")}
    assert all(f"| `{name}` | bundled_extract |" in files["README.md"].decode() for name in absent)

    assert "Left out of the release" in succeeded(call("verify", output)).stdout
    opened = edupop.load(output)
    assert len(opened.indicators("tfr", "Kenya"))
    advice = "bundled_extract.*`edupop verify 'my data.zip' --rebuild rebuilt`"
    with pytest.raises(edupop.EdupopError, match=f"leaves out the table wpp/.*{advice}"):
        opened.run("low_fertility")
    folder = unpacked(output)
    assert all((folder / x.id).is_file() for x in ROCrate(folder).data_entities)

    chosen = plan_deposit(Results(copy), tmp_path, Choices(include=["bundled_extract"]))
    assert (chosen.left_out, chosen.included) == ({}, ["bundled_extract"])


def test_the_report_is_drawn_again_as_the_build_drew_it(bundled):
    deposit = plan_deposit(Results(bundled.results), bundled.workdir, Choices())
    assert redrawn(deposit) == (bundled.results / REPORT).read_bytes()
    assert redrawn(replace(deposit, left_out={"base/population.parquet": ["kc2013"]})) is None


@pytest.mark.mirror
def test_the_report_is_given_only_the_rows_of_open_sources(world2024, monkeypatch):
    drawn = []
    monkeypatch.setattr(pack, "page", lambda shown, remark: drawn.append(shown) or "")
    redrawn(plan_deposit(Results(world2024.results), world2024.workdir, Choices()))
    readings, pairs = (drawn[0].read(f"base/{x}") for x in ("readings", "disagreement"))
    for shown in map(set, (readings["source"], pairs["source"], pairs["other_source"])):
        assert {"india2011", "kc2013_table7"} <= shown
        assert not shown & {"wic2018", "uis", "barro_lee3", "china2010"}
    kenya = dict(Cohorts(drawn[0], set()).data()["areas"])["KEN"]
    assert "UNESCO; Wittgenstein Centre (2018)." in kenya["note"]

    # The same holds for one of a pool that is private.
    for file in drawn[0].manifest["inputs"].values():
        if file["source"] == "india2011":
            file["redistribution"] = "not_allowed"
    left = set(Private(drawn[0]).shown.read("base/readings")["source"])
    assert set(readings["source"]) - left == {"india2011"}


@pytest.mark.mirror
def test_no_row_of_the_centres_own_tables_is_passed_on(wic2013, tmp_path):
    assert "wic2018" in set(wic2013.read("harmonised/observations")["source"])
    said = succeeded(call("release", wic2013.results, "--output", tmp_path / "wic.zip")).stdout
    assert re.search(r"follows wic2018 alone in \d+ of the countries", said)
    folder = unpacked(tmp_path / "wic.zip")
    for path in folder.rglob("*.parquet"):
        columns = set(pq.read_schema(path).names)
        assert not ("source" in columns and columns & FIGURES), path
    assert not (folder / "wpp").exists()
    by_country = {x.stem for x in folder.glob("comparison/country_*")}
    assert by_country == {"country_attainment", "country_schooling"}  # which are CC BY
    left_out = json.loads((folder / "release.json").read_bytes())["left_out"]
    assert "wic2013_totals" in left_out[REPORT]
    title = "Gap in population by scenario"
    assert title in (wic2013.results / REPORT).read_text(encoding="utf-8")
    assert title not in (folder / REPORT).read_text(encoding="utf-8")
    succeeded(call("verify", tmp_path / "wic.zip"))


@pytest.mark.mirror
def test_assumptions_that_are_the_uns_own_rows_repeat_it(wic2013, world2024):
    name = "assumptions/fertility.parquet"
    found = [repeated_sources(Results(x.results))[name] for x in (wic2013, world2024)]
    assert found == [set(), {"wpp2024"}]
    deposit = plan_deposit(Results(world2024.results), world2024.workdir, Choices())
    assert not [name for name in deposit.left_out if name.startswith(("wpp/", "exports/"))]
