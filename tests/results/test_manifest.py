import json
import shutil

import pytest
from rocrate.rocrate import ROCrate

from building import EDUPOP, execute, hashes, message, succeeded
from edupop.foundations.folders import PROJECT
from releasing import call


@pytest.fixture
def manifest(small):
    return json.loads((small.results / "manifest.json").read_bytes())


def verify(workdir, *arguments):
    return call("verify", *(arguments or ["bundled"]), "--workdir", workdir)


def test_every_output_has_a_job_and_every_table_a_gate(small, manifest):
    found = hashes(small.results)
    del found["manifest.json"], found["ro-crate-metadata.json"]
    assert found.items() <= {x for job in manifest["jobs"] for x in job["outputs"].items()}
    validated = {name for stage in manifest["validation"].values() for name in stage["tables"]}
    assert {x for x in found if x.endswith(".parquet") and "exports/" not in x} == validated
    (rates,) = (job for job in manifest["jobs"] if job["rule"] == "derive_rates")
    assert rates["inputs"]["base/population.parquet"] == found["base/population.parquet"]
    assert rates["parameters"]["mortality"]["e15_gap"] == {"female": 4, "male": 6}


def test_scenarios_that_share_one_reading_each_record_it(small, manifest):
    found = hashes(small.results)["rates/life_tables.parquet"]
    scenarios = [job for job in manifest["jobs"] if job["rule"].startswith("project_")]
    assert [job["inputs"]["rates/life_tables.parquet"] for job in scenarios] == [found] * 4


def test_the_reference_library_reads_the_crate(small, manifest):
    crate = ROCrate(small.results)
    found = hashes(small.results)
    listed = {x.id: x["sha256"] for x in crate.data_entities if x.id != "manifest.json"}
    assert listed.items() <= found.items()
    assert len(listed) == len(found) - 2
    actions = crate.get_by_type("CreateAction")
    assert len(actions) == len(manifest["jobs"])
    used = [x for action in actions for x in action["object"]]
    assert {x["name"] for x in used} >= {f"raw/{name}" for name in manifest["inputs"]}


def test_verify_names_what_is_changed_or_missing(workdir):
    succeeded(verify(workdir))
    folder = workdir / "results/bundled"
    (folder / "notes.txt").write_text("mine")
    (folder / "rates/asfr.parquet").unlink()
    with (folder / "base/population.parquet").open("r+b") as table:
        table.write(b"X")
    changed = shutil.copytree(PROJECT / "raw/kc2013", workdir / "raw/kc2013") / "table3_tfr.csv"
    changed.write_text(changed.read_text().replace("6.2", "6.3", 1))
    assert message(verify(workdir)).splitlines()[1:] == [
        "  changed output: base/population.parquet",
        "  missing output: rates/asfr.parquet",
        "  changed input: raw/kc2013/table3_tfr.csv",
    ]


def test_an_edited_hash_does_not_hide_an_edited_table(workdir, manifest):
    folder = workdir / "results/bundled"
    (folder / "rates/asfr.parquet").write_text("forged")
    manifest["outputs"]["rates/asfr.parquet"]["sha256"] = hashes(folder / "rates")["asfr.parquet"]
    (folder / "manifest.json").write_text(json.dumps(manifest))
    assert "changed output: rates/asfr.parquet" in message(verify(workdir))
    (folder / "manifest.json").write_text("{")
    assert "missing or damaged" in message(verify(workdir))


@pytest.mark.mirror
def test_a_copy_verifies_without_its_sources(wic2013, mirror, tmp_path):
    shutil.copytree(wic2013.results, tmp_path / "copy")
    assert "not checked: raw/wpp/2010" in succeeded(verify(tmp_path, tmp_path / "copy")).stdout
    assert "missing input: raw/wpp/2010/popF.txt" in message(verify(wic2013.workdir, "wic2013"))
    command = [*EDUPOP, "verify", "copy", "--inputs", "required"]
    succeeded(execute(command, cwd=tmp_path, EDUPOP_MIRROR=str(mirror)))
