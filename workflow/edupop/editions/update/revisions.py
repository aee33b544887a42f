"""Bringing the edition of one revision up to date, and comparing it with the one before."""

import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from edupop.editions.update.changes import Snapshot, changed_files, wait_until_still
from edupop.editions.update.journal import Outcome
from edupop.foundations.config.folders import PREFIX, Folders, revision_folder
from edupop.foundations.config.layers import DEFAULT_EDITION, Layer
from edupop.foundations.config.yaml_file import read_yaml
from edupop.foundations.errors import EdupopError, some
from edupop.results.publish.manifest import MANIFEST
from edupop.stages.wpp.layouts import IncompleteRevisionError

STATE = Path("results", ".update")
SETTLING_ROUNDS = 12
HOUR = 3600
OTHER_EDITIONS = ("wic2013", DEFAULT_EDITION)  # to compare with, where no other revision is built
# A build reports from another process, so its readers' words are all there is to go by.
_CUT_SHORT = re.compile("truncated|cut short")


@dataclass(frozen=True)
class Updater:
    workdir: Path
    configs: Sequence[Path]
    settle: float  # seconds for which a folder must stand unchanged
    patience: float  # hours after which an incomplete folder is a failure
    log: Callable[[str], None]

    def update(self, edition: str) -> Outcome:
        """Build and compare a revision's edition, if its files have changed and are complete."""
        folder = self.workdir / "raw" / revision_folder(edition)
        before = Snapshot.of(folder)
        # It outlasts a run that is killed between publishing and comparing.
        pending = self.workdir / STATE / f"{edition}.pending"
        try:
            if not pending.exists() and self._is_current(edition):
                return Outcome("unchanged", "the files are those that it was built from.", edition)
            if not wait_until_still(folder, self.settle, SETTLING_ROUNDS):
                return Outcome("waiting", f"{folder} is still being written.", edition)
            before = Snapshot.of(folder)
            if before.unfinished:
                raise IncompleteRevisionError(f"{folder} holds {some(before.unfinished)}.")
            changed = tuple(self._changed(edition))
            pending.touch()
            if changed:
                self._build(edition)
            outcome = self._compare(edition, changed)
            pending.unlink()
        except (EdupopError, OSError) as error:
            return self._setback(edition, error, before, Snapshot.of(folder))
        return outcome

    def _changed(self, edition: str) -> list[str]:
        changes = [Layer(str(path), read_yaml(path)) for path in self.configs]
        return changed_files(self.workdir, edition, changes)

    def _is_current(self, edition: str) -> bool:
        try:
            return not self._changed(edition)
        except (EdupopError, OSError):
            return False  # the fault is reported if it is still there once the folder is still

    def _build(self, edition: str) -> None:
        command = [sys.executable, "-P", "-m", "edupop", "build", edition]
        command += [f"--workdir={self.workdir}", *(f"--config={path}" for path in self.configs)]
        self.log(f"{edition}: building")
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
        self.log(done.stdout)
        if done.returncode:
            cause = done.stderr.strip().removeprefix("edupop: ")
            raise EdupopError(cause or f"the build was stopped (exit code {done.returncode}).")

    def _compare(self, edition: str, changed: tuple[str, ...]) -> Outcome:
        built = f"{Folders(edition).published} is built"
        earlier = previous_edition(self.workdir, edition)
        if earlier is None:
            message = f"{built}. There is none to compare it with."
            return Outcome("updated", message, edition, changed)
        try:
            folder = self.workdir / compare(self.workdir, earlier, edition)
        except (EdupopError, OSError) as error:
            raise EdupopError(f"{built}, but not compared with {earlier}: {error}") from None
        report = os.path.relpath(folder, self.workdir)
        message = f"{built}. {report} compares it with {earlier}."
        return Outcome("updated", message, edition, changed, earlier, report)

    def _setback(self, edition: str, error: Exception, before: Snapshot, now: Snapshot) -> Outcome:
        cut_short = any(
            _CUT_SHORT.search(line) and f"/{revision_folder(edition)}" in line
            for line in str(error).splitlines()
        )
        if now == before and not cut_short and not isinstance(error, IncompleteRevisionError):
            return Outcome("failed", str(error), edition)
        if now.age > self.patience * HOUR:
            stalled = f"Nothing has arrived for over {self.patience:g} hours."
            return Outcome("failed", f"{error} {stalled}", edition)
        return Outcome("waiting", f"{error} The next run will look again.", edition)


def previous_edition(workdir: Path, edition: str) -> str | None:
    """Return the built revision before this one by name, or else the nearest other edition."""
    built = sorted(path.parent.name for path in workdir.glob(f"results/*/{MANIFEST}"))
    revisions = [name for name in built if name.startswith(PREFIX)]
    earlier = [name for name in reversed(revisions) if name < edition]
    later = [name for name in revisions if name > edition]
    return next(iter([*earlier, *later, *(name for name in OTHER_EDITIONS if name in built)]), None)


def compare(workdir: Path, earlier: str, later: str) -> Path:
    """Write the comparison of two editions, and return its folder."""
    # Imported here, so that a run with nothing to do ends quickly.
    from edupop.results.compare import write_comparison

    return write_comparison(workdir, earlier, later)
