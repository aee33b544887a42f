"""A published edition is the output of one plan, whatever was built in its folder before.

All figures are synthetic. EDUPOP_SEQUENCES sets how many random sequences are tried.
"""

import os
import random
import shutil

import pytest

import edupop
from building import build, hashes, message, succeeded
from edupop.editions.plan import Plan
from edupop.foundations.config import Layer
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import write_json
from releasing import call
from small_edition import small_folder, write

SCENARIOS = ("mine", "cer", "ssp3")
TARGETS = ("exports", "probabilistic", "enrolment", "reconstruction")
EDITION = """extends: bundled
scenarios: medium
probabilistic: {{draws: 3, seed: {seed}}}
exports: {{formats: [iamc, excel], areas: [KEN], variables: population}}
migration: {{scale: {migration}}}
education_sources: [{sources}edupop_estimates]
own_figures: [{own}]
countries: [{countries}]
"""
# Each thing that a user edits, with the values that it takes.
CHOICES = {
    "seed": (1, 2),
    "migration": (1, 0.5),
    "sources": ("", "kenya, ", "uganda, ", "kenya, uganda, "),
    "own": ("", "own.csv"),
    "countries": ("", "", "KEN, UGA"),
    "region": ("KEN", "KEN, UGA", "KEN, UGA, DEU"),
    "fertility": (0.8, 0.9),
    "unschooled": (10, 30),
    "figure": ("tfr,2020,3.1", "net_migration,2020,-90000"),
}


def census(country, unschooled):
    ages = [f"{age}-{age + 4}" for age in range(15, 65, 5)] + ["65+"]
    rows = [f"{sex},{age},{unschooled},20,20,20,20,9" for sex in ("Female", "Male") for age in ages]
    return {
        f"raw/{country}.csv": "\n".join(["Sex,Age," + ",".join(EDUCATION), *rows]),
        f"config/isced/{country}.yaml": f"files: {country}.csv\ncountry: {country}\nyear: 2010\n"
        "synthetic: true\ncolumns: {sex: Sex, age: Age}\ncategories:\n"
        + "".join(f"  {level}: {level}\n" for level in EDUCATION),
    }


def edit(folder, **changed):
    state = {key: values[0] for key, values in CHOICES.items()} | changed
    files = {
        "config/editions/small.yaml": EDITION.format(**state),
        "config/geography/groups.yaml": f"groups: {{Ours: [{state['region']}]}}",
        "config/scenarios/mine.yaml": f"fertility: {{areas: Ours, scale: {state['fertility']}}}",
        "raw/own.csv": f"area,figure,year,value\nKEN,{state['figure']}",
    }
    sources = census("kenya", state["unschooled"]) | census("uganda", 15)
    return write(small_folder(folder), files | sources)


def options(names):
    return [f"--{'target' if name in TARGETS else 'scenario'}={name}" for name in names]


def published(folder):
    """Every file's hash, and every folder."""
    results = folder / "results/small"
    return hashes(results), {x.relative_to(results) for x in results.rglob("*") if x.is_dir()}


@pytest.mark.parametrize("seed", range(int(os.environ.get("EDUPOP_SEQUENCES", 1))))
def test_any_sequence_of_edits_and_builds_gives_the_bytes_of_a_cold_build(tmp_path, seed):
    rng, state, has, history = random.Random(seed), {}, set(), []
    for step in range(4):
        edits = {key: rng.choice(CHOICES[key]) for key in rng.sample(list(CHOICES), 3)}
        asked = rng.sample(SCENARIOS + TARGETS, rng.randint(0, 2) if step else 3)
        dropped = rng.sample(sorted(has - {*asked}), min(rng.randint(0, 1), len(has - {*asked})))
        state, has = state | edits, (has | {*asked}) - {*dropped}
        history.append((edits, asked, dropped))
        work = edit(tmp_path / "work", **state)
        succeeded(build(work, "small", *options(asked), *(f"--drop={name}" for name in dropped)))
        if step:  # the first build is a cold one
            cold = edit(tmp_path / f"cold{step}", **state)
            succeeded(build(cold, "small", *options(rng.sample(sorted(has), len(has)))))
            assert published(work) == published(cold), history
            shutil.rmtree(cold)


def test_a_plain_build_remakes_the_scenarios_and_targets_of_an_earlier_one(tmp_path):
    succeeded(build(edit(tmp_path), "small", *options(["mine", "exports", "probabilistic"])))
    assert "Nothing to be done" in succeeded(build(tmp_path, "small")).stdout

    done = succeeded(build(edit(tmp_path, region="KEN, UGA, DEU", fertility=0.9), "small"))
    assert "Scenarios: medium, mine.\nTargets: probabilistic, exports." in done.stdout
    edition = edupop.load("small", tmp_path)
    found = edition.indicators("population", "Ours", year=2010, scenario=["medium", "mine"])
    three = edition.population(["KEN", "UGA", "DEU"], year=2010)["population"].sum()
    assert list(found["value"]) == pytest.approx([three, three])
    assert len(edition.draws("population", "Ours", year=2010)) == 3

    succeeded(call("release", "small", "--workdir", tmp_path, "--output", tmp_path / "small.zip"))
    succeeded(call("verify", tmp_path / "small.zip", "--rebuild", tmp_path / "again"))


def test_adding_a_source_or_losing_a_record_never_breaks_a_folder(tmp_path):
    """The first build reads the census alone, and fails for want of the other countries."""
    (only := tmp_path / "only.yaml").write_text("education_sources: kenya")
    assert "No source in 'education_sources' covers" in message(
        build(edit(tmp_path), "small", "--config", only)
    )
    succeeded(build(edit(tmp_path, sources="kenya, "), "small"))
    before = published(tmp_path)

    (tmp_path / "results/.work/small/jobs/read_education_sources_kenya.json").unlink()
    (tmp_path / "results/small/manifest.json").unlink()
    assert "Build again" in message(build(tmp_path, "small"))
    succeeded(build(tmp_path, "small"))
    assert published(tmp_path) == before


def plan(folder, had=(), **keys):
    """Plan a build of `bundled` in a folder where it was published with these products."""
    manifest = {"scenarios": {x: {} for x in had if x not in (*TARGETS, "long_range")}}
    manifest["outputs"] = {f"{x}/file": {} for x in had}
    write_json(folder / "results/bundled/manifest.json", manifest)
    return Plan(folder, [Layer("the command line", keys)]).settings


@pytest.mark.parametrize(
    ("had", "keys", "scenarios", "targets"),
    [
        ((), {"scenarios": ["ssp3", "ssp1"]}, "medium ssp1 ssp3", ""),
        (["ssp3", "exports"], {}, "medium cer cen fast_track ssp3", "exports"),
        (["ssp3", "exports"], {"drop": ["SSP3", "exports", "cen"]}, "medium cer fast_track", ""),
        (["deleted"], {"drop": "deleted", "scenarios": "medium"}, "medium", ""),
        (
            ["probabilistic"],
            {"scenarios": "medium", "probabilistic": {"scenario": "ssp1"}},
            "medium ssp1",
            "probabilistic",
        ),
    ],
)
def test_what_a_build_plans(tmp_path, had, keys, scenarios, targets):
    settings = plan(tmp_path, had, **keys)
    assert [*map(" ".join, (settings.scenarios, settings.targets))] == [scenarios, targets]


@pytest.mark.parametrize(
    ("had", "keys", "expected"),
    [
        (["deleted"], {}, "no scenario 'deleted'.*build with `--drop deleted`"),
        (["cer"], {"drop": "exprots"}, "'drop': 'exprots' is no .* Did you mean 'exports'"),
        ([], {"drop": "medium"}, "Every build has it"),
        (
            ["probabilistic"],
            {"drop": "cer", "probabilistic": {"scenario": "cer"}},
            "made around it",
        ),
    ],
)
def test_a_product_that_cannot_be_made_or_dropped(tmp_path, had, keys, expected):
    with pytest.raises(EdupopError, match=expected):
        plan(tmp_path, had, **keys)


def test_a_target_of_an_earlier_build_that_needs_the_world_is_named(tmp_path):
    write(tmp_path, {"config/defaults.yaml": "countries: KEN"})
    with pytest.raises(EdupopError, match=r"needs the whole world.*`--drop long_range`"):
        plan(tmp_path, ["long_range"])
