"""The shipped schedules call the command as it is. docs/revisions.md says how to lint them."""

import configparser
import re
import shlex
from argparse import ArgumentParser
from datetime import UTC, datetime, timedelta

import pytest
import yaml

from building import execute, succeeded
from edupop.foundations.folders import PROJECT
from edupop.interface.commands.update import EXIT_CODES, UPDATED, add_arguments

SCHEDULES = PROJECT / "schedules"
JOBS = yaml.safe_load((SCHEDULES / "github-actions.yml").read_text())["jobs"]
# The first major version of each action that runs on Node 24, by its release notes.
ON_NODE_24 = {"checkout": 5, "setup-python": 6, "cache": 5, "upload-artifact": 6}


@pytest.mark.parametrize("name", ["crontab", "edupop-update.service", "github-actions.yml"])
def test_the_flags_exist(name):
    (flags,) = re.findall(r"/run update([^>|\n]*)", (SCHEDULES / name).read_text())
    parser = ArgumentParser(allow_abbrev=False)
    parser.add_argument("--workdir")
    add_arguments(parser)
    assert parser.parse_known_args(shlex.split(flags))[1] == []


def test_git_keeps_the_revisions_that_the_github_schedule_reads():
    lines = (PROJECT / ".gitignore").read_text().splitlines()
    assert lines.index("!/raw/wpp/") > lines.index("/raw/*")


def test_the_cron_line_runs_daily():
    (line,) = re.findall("^[^#].*", (SCHEDULES / "crontab").read_text(), re.MULTILINE)
    minute, hour, *days = line.split()[:5]
    assert (int(minute) < 60, int(hour) < 24, days) == (True, True, ["*"] * 3)
    assert "%" not in line  # which cron takes for the end of the command


def test_the_schedulers_know_the_exit_codes():
    unit = configparser.ConfigParser()
    unit.read(SCHEDULES / "edupop-update.service")
    assert unit["Service"]["SuccessExitStatus"] == "{waiting} {locked}".format(**EXIT_CODES)
    (script,) = (step["run"] for step in JOBS["update"]["steps"] if "run" in step)
    assert f"in 0 | {EXIT_CODES['waiting']} | {UPDATED})" in script


def test_the_actions_run_on_node_24():
    used = [step["uses"] for job in JOBS.values() for step in job["steps"] if "uses" in step]
    versions = [re.fullmatch(r"actions/([\w-]+)\S*@v(\d+)", x).groups() for x in used]
    assert versions and [x for x, major in versions if int(major) < ON_NODE_24[x]] == []


@pytest.mark.parametrize(("idle_days", "commits"), [(40, 1), (50, 2)])
def test_an_idle_repository_gets_a_commit_before_its_sixtieth_day(tmp_path, idle_days, commits):
    def shell(script, **variables):
        return succeeded(
            execute(["bash", "-ec", script], tmp_path, HOME=str(tmp_path), **variables)
        )

    shell(
        "git init --bare remote && git clone remote clone && cd clone && "
        "git -c user.name=A -c user.email=a@example.org commit --allow-empty -m First && git push",
        GIT_COMMITTER_DATE=f"{datetime.now(UTC) - timedelta(idle_days):%Y-%m-%dT%H:%M:%SZ}",
    )
    shell("cd clone\n" + JOBS["stay-scheduled"]["steps"][-1]["run"] * 2)
    assert int(shell("git -C remote rev-list --count HEAD").stdout) == commits
