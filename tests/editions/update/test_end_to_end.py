"""One real update, offline, on a synthetic revision."""

import json
import os
import signal
import subprocess
import time

import pandas as pd
import pytest

from building import EDUPOP, execute, hashes, succeeded
from edupop.foundations.geography import load_geography
from edupop.results.manifest import summary
from small_edition import small_folder
from synthetic_wpp import synthetic, write_r_package


def test_a_folder_becomes_an_edition_although_the_first_run_is_killed(workdir):
    made = synthetic(tuple(x.m49 for x in load_geography(small_folder(workdir)).countries))
    folder = write_r_package(workdir / "raw/wpp/2026", made)
    (folder / "patches").mkdir()
    (folder / "patches/kenya.csv").write_text("iso3,period_start,tfr\nKEN,2030,2.2\n")
    (folder / "notes.txt").write_text("Synthetic")
    offline = "education_sources: [kc2013_table7]\nindicators: {school_durations: assumed}"
    (workdir / "offline.yaml").write_text(f"{offline}\nscenarios: [medium]")
    command = [*EDUPOP, "update", "--settle=0", "--json", "--config=offline.yaml"]
    earlier, results = hashes(workdir / "results/bundled"), workdir / "results/wpp2026"

    with subprocess.Popen(command, cwd=workdir, start_new_session=True) as first:
        while not (workdir / "results/.work/wpp2026/validation/wpp.json").exists():
            assert first.poll() is None
            time.sleep(0.1)
        assert execute(command, workdir).returncode == 4
        os.killpg(first.pid, signal.SIGKILL)
    assert not results.exists()

    (outcome,) = json.loads(succeeded(execute(command, workdir)).stdout)["outcomes"]
    assert (outcome["status"], outcome["compared_with"]) == ("updated", "bundled")
    assert outcome["unused_files"] == ["wpp/2026/notes.txt"]
    assert "Warning: These files in raw/ were not used: wpp/2026/notes.txt." in summary(results)
    assert any((workdir / outcome["comparison"]).iterdir())
    assert hashes(workdir / "results/bundled") == earlier
    inputs = json.loads((results / "manifest.json").read_text())["inputs"]
    assert {"wpp/2026/tfrprojMed.txt", "wpp/2026/patches/kenya.csv"} <= set(inputs)
    people = pd.read_parquet(results / "projections/medium/population.parquet")
    total = people.groupby("year")["population"].sum()
    assert total.index[0] == 2025
    assert total[2100] == pytest.approx(1000 * made.thousands[:, -1].sum(), rel=0.01)
    assert json.loads(succeeded(execute(command, workdir)).stdout)["status"] == "unchanged"
