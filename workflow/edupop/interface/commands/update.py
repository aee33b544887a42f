"""`edupop update`: its options, its log, its JSON summary and its exit code."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from edupop.editions.un_catalogue import check_releases
from edupop.editions.update import STATE, UpdateOutcome, Updater
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import write_json
from edupop.foundations.folders import revision_names

LONGEST = 100_000  # seconds or hours
FORMAT_VERSION = 1
LOG, SUMMARY = Path("results", "logs", "update.log"), Path("results", "logs", "update.json")

# A run has the first of these statuses that any of its outcomes has. A wrong flag exits with 2.
EXIT_CODES = {
    "failed": 1,
    "locked": 4,
    "check_failed": 5,
    "waiting": 3,
    "new_release": 6,
    "updated": 0,
    "unchanged": 0,
}
UPDATED = 10  # in place of 0, for a scheduler that acts on new results


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass
class Journal:
    """The outcomes of one run, which are logged and printed as they come."""

    workdir: Path
    quiet: bool = False
    started: str = field(default_factory=_now)
    outcomes: list[UpdateOutcome] = field(default_factory=list)

    def log(self, text: str) -> None:
        """Add to the log. A failure, as on a full disk, is ignored, so as not to hide its cause."""
        path = self.workdir / LOG
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("a", encoding="utf-8", errors="backslashreplace") as stream:
                stream.writelines(f"{_now()} {line}\n" for line in text.splitlines())

    def record(self, outcome: UpdateOutcome) -> None:
        """Keep, log and print an outcome."""
        self.outcomes.append(outcome)
        text = ": ".join(filter(None, (outcome.edition, outcome.status, outcome.message)))
        if outcome.unused_files:
            text += f"\n  Not used, in raw/: {some(outcome.unused_files)}."
        text += "".join(f"\n  Warning: {line}" for line in outcome.warnings)
        self.log(text)
        if EXIT_CODES[outcome.status]:
            print(f"edupop: {text}", file=sys.stderr, flush=True)
        elif not self.quiet:
            print(text, flush=True)

    def summary(self, detailed: bool) -> dict[str, Any]:
        """Return the JSON summary. With `detailed`, an update has the exit code UPDATED."""
        found = {outcome.status for outcome in self.outcomes}
        status = next(name for name in EXIT_CODES if name in found)
        return {
            "format_version": FORMAT_VERSION,
            "status": status,
            "exit_code": UPDATED if detailed and status == "updated" else EXIT_CODES[status],
            "started": self.started,
            "finished": _now(),
            "outcomes": [asdict(outcome) for outcome in self.outcomes],
        }


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the options, and list the exit codes in the help."""
    in_order = sorted(EXIT_CODES.items(), key=lambda x: x[1])
    codes = ", ".join(f"{code} {name}" for name, code in in_order)
    parser.epilog = f"Exit codes: {codes}. The summary is saved as {SUMMARY}."
    purpose = "a YAML file of settings to change in what is built; may be repeated"
    parser.add_argument("--config", action="append", default=[], metavar="FILE", help=purpose)
    for flag, metavar, default, purpose in (
        ("--settle", "SECONDS", 5.0, "how long a folder must stand unchanged before it is built"),
        ("--patience", "HOURS", 24.0, "how long an incomplete folder may stand before it fails"),
    ):
        purpose += f" (default: {default:g})"
        parser.add_argument(flag, type=_duration, default=default, metavar=metavar, help=purpose)
    for flag, purpose in (
        ("--world", "also build each revision on its own areas, as world<revision>"),
        ("--check-releases", "also look in the UN's catalogue for later revisions and reissues"),
        ("--detailed-exit-code", f"exit with {UPDATED}, not 0, if an edition was updated"),
        ("--json", "print the summary as JSON"),
    ):
        parser.add_argument(flag, action="store_true", help=purpose)


def _duration(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= LONGEST:
            return float(text)
    raise ArgumentTypeError(f"{text!r} is not a number from 0 to {LONGEST}")


def run(arguments: Namespace) -> int:
    """Update each revision under a lock, and return one of EXIT_CODES or UPDATED."""
    workdir = arguments.workdir
    if not workdir.is_dir():
        raise EdupopError(f"{workdir} is not a folder. Check --workdir.")
    journal = Journal(workdir, quiet=arguments.json)
    try:
        (workdir / STATE).mkdir(parents=True, exist_ok=True)
        with FileLock(workdir / STATE / "lock", blocking=False):  # which ends with the process
            _update(arguments, journal)
    except Timeout:
        journal.record(UpdateOutcome("locked", f"another update is running in {workdir}."))
    except OSError as error:
        cause = f"{workdir / 'results'} cannot be written: {error.strerror}."
        journal.record(UpdateOutcome("failed", cause))
    summary = journal.summary(arguments.detailed_exit_code)
    if arguments.json:
        print(json.dumps(summary, indent=2))
    return summary["exit_code"]


def _update(arguments: Namespace, journal: Journal) -> None:
    workdir = arguments.workdir
    # The summary of an earlier run must not pass for that of one which was killed.
    (workdir / SUMMARY).unlink(missing_ok=True)
    configs = [Path(name).expanduser().resolve() for name in arguments.config]
    updater = Updater(workdir, configs, arguments.settle, arguments.patience, journal.log)
    for revision in revision_names(workdir):
        for edition in updater.editions(revision, arguments.world):
            journal.record(updater.update(edition, revision))
    if not journal.outcomes:
        journal.record(UpdateOutcome("unchanged", f"{workdir}/raw/wpp holds no revision's folder."))
    if arguments.check_releases:
        for outcome in check_releases(workdir):
            journal.record(outcome)
    write_json(workdir / SUMMARY, journal.summary(arguments.detailed_exit_code))
    for outcome in journal.outcomes:
        if outcome.edition and outcome.status == "updated":
            updater.close(outcome.edition)
