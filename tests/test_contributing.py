"""The examples in docs/contributing.md work, when followed to the letter in a copy."""

import io
import re

import pandas as pd
import pytest

import edupop
from building import EDUPOP, build, copy_checkout, execute, succeeded
from edupop.foundations.folders import PROJECT

PAGE = (PROJECT / "docs/contributing.md").read_text(encoding="utf-8")


@pytest.fixture
def checkout(tmp_path):
    checkout = copy_checkout(tmp_path / "checkout")
    for kind, name, text in re.findall(r'```(\w+) title="(.+?)"\n(.*?)```', PAGE, re.DOTALL):
        path = checkout / name
        if kind == "diff":
            lines = text.splitlines(keepends=True)
            before = "".join(x[1:] for x in lines if x[0] != "+")
            assert path.read_text().count(before) == 1, name
            text = path.read_text().replace(before, "".join(x[1:] for x in lines))
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    return checkout


def test_the_stage_and_the_indicator(checkout, workdir):
    code = str(checkout / "workflow")
    done = succeeded(build(workdir, "--target=graduates", "--scenario=medium", PYTHONPATH=code))
    assert re.search(r"graduates: \d+ expectations met", done.stdout)
    results = edupop.load("bundled", workdir=workdir).results
    kenya = {"iso3": ["KEN"], "year": [2050]}
    people = results.read("projections/medium/population", **kenya)
    graduates = people.query("education == 'post_secondary'")["population"].sum()
    assert results.read("graduates/totals", **kenya)["graduates"].item() == pytest.approx(graduates)

    get = [*EDUPOP, "get", "bundled", "share_20_39", "--country=KEN", "--year=2050", "--csv"]
    printed = pd.read_csv(io.StringIO(succeeded(execute(get, workdir, PYTHONPATH=code)).stdout))
    share = people.query("20 <= age < 40")["population"].sum() / people["population"].sum()
    assert printed["value"].item() == pytest.approx(share)


def test_the_reader(checkout):
    command = [*EDUPOP, "harmonise", "synthetic.csv", "--mapping", "synthetic.yaml"]
    done = succeeded(execute(command, checkout, PYTHONPATH=str(checkout / "workflow")))
    shares = pd.read_csv(io.StringIO(done.stdout))
    assert {*zip(shares["iso3"], shares["year"], strict=True)} == {("KEN", 2009)}
    assert list(shares.groupby(["sex", "age"])["share"].sum()) == pytest.approx([1] * 36)
