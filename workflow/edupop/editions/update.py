"""`edupop update`: building each new or changed WPP revision, unattended.

results/.update/ holds what a later run needs, in files named after each edition: `.pending` marks
an update that no saved summary has reported yet, `.json` holds its outcome, `.yaml` the settings
that its build takes over, and `.waiting` the time at which an incomplete folder last grew.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from edupop.editions.load import Settings, load_edition
from edupop.foundations.config import DEFAULT_EDITION, Layer, read_yaml
from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.stored import read_json, replacing, sha256, write_json
from edupop.foundations.folders import PREFIX, Folders, revision_folder, world_edition
from edupop.pipeline.source_files import UNCHECKED, Registry, SourceFile, locate
from edupop.results.manifest import MANIFEST, built_settings, read_manifest, said_by_jobs
from edupop.results.publish import recover
from edupop.results.release.deposit import built_by_this_code
from edupop.stages.wpp.layouts import UNUSED, IncompleteRevisionError
from edupop.stages.wpp.plan import revision_files
from edupop.stages.wpp.settings import WppSettings

STATE, REPLACED = Path("results", ".update"), Path("results", "replaced")
SETTLING_ROUNDS = 12
HOUR = 3600
OTHER_EDITIONS = ("wic2013", DEFAULT_EDITION)  # to compare with, where no other revision is built
# The settings that describe one revision, and so do not pass to the next.
REVISIONS_OWN = ("description", "base_year", "checksums", "wpp")
# What browsers and download tools call a file until it is whole.
UNFINISHED = (".part", ".partial", ".crdownload", ".download", ".filepart", ".tmp", ".aria2")
CUT_SHORT = 0.99  # of a registered file's size. An edited file is seldom that much shorter.
# The build runs in another process, so only its message shows that a file is incomplete.
_CUT_SHORT = re.compile("truncated|cut short")

Snapshot = dict[Path, tuple[int, float]]  # the size and time of last change of all in a folder


@dataclass(frozen=True)
class UpdateOutcome:
    """What happened to one edition, or in another part of the run."""

    status: str
    message: str
    edition: str | None = None
    changed_files: tuple[str, ...] = ()
    compared_with: str | None = None
    comparison: str | None = None  # the report's folder
    address: str | None = None  # of a new release
    replaced: str | None = None  # the folder that keeps the edition as it was
    warnings: tuple[str, ...] = ()  # of the build
    unused_files: tuple[str, ...] = ()  # in the revision's folder


@dataclass(frozen=True)
class Updater:
    """Brings a work folder's editions up to date with the files in raw/wpp/."""

    workdir: Path
    configs: Sequence[Path]  # the user's changes to whatever is built
    settle: float  # seconds for which a folder must stand unchanged
    patience: float  # hours after which an incomplete folder is a failure
    log: Callable[[str], None]

    def editions(self, revision: str, world: bool = False) -> Iterator[str]:
        """Yield the revision's own edition, and after its update all others that read the revision.

        `world` adds the edition on the revision's own areas, even if no such edition is built.
        """
        yield revision
        others = {name for name, read in built_revisions(self.workdir).items() if read == revision}
        due = (self.workdir / STATE).glob("*.pending")
        others |= {path.stem for path in due if path.read_text(encoding="utf-8") == revision}
        others |= {world_edition(revision)} if world else set()
        yield from sorted(others - {revision})

    def update(self, edition: str, revision: str) -> UpdateOutcome:
        """Build and compare an edition, if its revision's files have changed and are complete."""
        folder = self.workdir / "raw" / revision_folder(revision)
        before, published = _snapshot(folder), self.workdir / Folders(edition).published
        outcome = UpdateOutcome("unchanged", "the files are those that it was built from.", edition)
        try:
            if read_json(self._state(edition, "json")).get("before") and not published.exists():
                recover(published)  # the last run was killed with the edition moved aside
            if self._state(edition, "pending").exists() or not self._is_current(edition, revision):
                if not self._settles(folder):
                    return UpdateOutcome("waiting", f"{folder} is still being written.", edition)
                before = _snapshot(folder)
                if unfinished := sorted(x.name for x in before if x.suffix.lower() in UNFINISHED):
                    raise IncompleteRevisionError(f"{folder} holds {some(unfinished)}.")
                outcome = self._compare(self._renew(edition, revision), edition, revision)
            self._state(edition, "waiting").unlink(missing_ok=True)
            settings = _settings(self.workdir, edition, self._layers(edition, revision))
            _, unused = revision_files(self.workdir, settings, Registry(self.workdir, {}))
        except (EdupopError, OSError) as error:
            return self._setback(edition, revision, error, before)
        return replace(outcome, unused_files=tuple(unused))

    def close(self, edition: str) -> None:
        """Forget an edition's update, once a saved summary reports it.

        Until then each run reports the update, so a run that is killed loses nothing.
        """
        for kind in ("pending", "json"):
            self._state(edition, kind).unlink(missing_ok=True)

    def _state(self, edition: str, kind: str) -> Path:
        return self.workdir / STATE / f"{edition}.{kind}"

    def _settles(self, folder: Path) -> bool:
        """Wait until a folder is unchanged for `settle` seconds. Return False if that never is."""
        for _ in range(SETTLING_ROUNDS):
            before = _snapshot(folder)
            time.sleep(min(max(_last_change(before) + self.settle - time.time(), 0), self.settle))
            if _snapshot(folder) == before:
                return True
        return False

    def _layers(self, edition: str, revision: str) -> list[Layer]:
        """Return the changes to the edition's config: the settings taken over, then the user's."""
        taken = Layer(edition, {})
        if edition in built_revisions(self.workdir):
            taken = Layer(edition, _own_settings(self.workdir, edition))
        elif earlier := _neighbour(self.workdir, edition, revision):
            taken = Layer(earlier, _inherited_settings(self.workdir, earlier, edition))
        return [taken, *(Layer(str(path), read_yaml(path)) for path in self.configs)]

    def _is_current(self, edition: str, revision: str) -> bool:
        try:
            return not _changed_files(self.workdir, edition, self._layers(edition, revision))
        except (EdupopError, OSError):
            return False  # the fault is reported if it remains once the folder has settled

    def _renew(self, edition: str, revision: str) -> UpdateOutcome:
        """Build the edition unless a killed run has done so, and return what was done."""
        layers, published = self._layers(edition, revision), Folders(edition).published
        changed, taken = _changed_files(self.workdir, edition, layers), layers[0]
        current = _build_id(self.workdir, edition)
        successors = self._successors(revision) if edition == revision and not current else ()
        for name in (edition, *successors):
            with replacing(self._state(name, "pending")) as partial:
                partial.write_text(revision, encoding="utf-8")
        message = f"{published} is built."
        if taken.origin != edition:
            keys = some((key for key, x in taken.content.items() if x), 12)
            message += f" From {taken.origin} it takes its {keys}."
        outcome = UpdateOutcome("updated", message, edition, changed)
        # A run notes its outcome before it builds. The note holds if the edition was then replaced.
        noted = read_json(self._state(edition, "json"))
        if unreported := noted.get("before", current) != current:
            files = tuple(sorted({*noted["outcome"]["changed_files"], *changed}))
            outcome = replace(UpdateOutcome(**noted["outcome"]), changed_files=files)
        if changed:
            write_json(self._state(edition, "yaml"), taken.content)  # JSON is valid YAML
            with _keeping(self.workdir, edition) as copy:
                if copy:
                    kept = f" The edition that it replaces stays in {copy}, until you delete it."
                    outcome = replace(outcome, message=outcome.message + kept, replaced=str(copy))
                if not unreported:
                    noted = {"before": current, "outcome": asdict(outcome)}
                    write_json(self._state(edition, "json"), noted)
                self._build(edition)
        said = said_by_jobs(_manifest(self.workdir, edition))
        return replace(outcome, warnings=tuple(x for x in said if not x.startswith(UNUSED)))

    def _successors(self, revision: str) -> Iterator[str]:
        """Yield a new revision's edition for each series that has one built: world2026, say."""
        built = built_revisions(self.workdir)
        for series in {_series(name, read) for name, read in built.items()} - {None}:
            name = f"{series}{revision.removeprefix(PREFIX)}"
            with suppress(EdupopError):  # a user's own series need not have that edition
                if name not in built and _settings(self.workdir, name).wpp.source == revision:
                    yield name

    def _build(self, edition: str) -> None:
        command = [
            sys.executable,
            "-P",
            "-m",
            "edupop",
            "build",
            edition,
            f"--workdir={self.workdir}",
        ]
        command += [f"--config={path}" for path in (self._state(edition, "yaml"), *self.configs)]
        self.log(f"{edition}: building")
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
        self.log(done.stdout)
        if done.returncode:
            cause = done.stderr.strip().removeprefix("edupop: ")
            raise EdupopError(cause or f"the build was stopped (exit code {done.returncode}).")

    def _compare(self, built: UpdateOutcome, edition: str, revision: str) -> UpdateOutcome:
        """Compare an edition with its neighbour in the series, and add that to the outcome."""
        others = (name for name in OTHER_EDITIONS if name in built_revisions(self.workdir))
        earlier = _neighbour(self.workdir, edition, revision) or next(others, None)
        if earlier is None:
            return replace(built, message=f"{built.message} There is none to compare it with.")
        try:
            folder = self.workdir / compare(self.workdir, earlier, edition)
        except (EdupopError, OSError) as error:
            failure = f"{Folders(edition).published} is built, but not compared with {earlier}"
            raise EdupopError(f"{failure}: {error}") from None
        report = os.path.relpath(folder, self.workdir)
        message = f"{built.message} {report} compares it with {earlier}."
        return replace(built, message=message, compared_with=earlier, comparison=report)

    def _setback(
        self, edition: str, revision: str, error: Exception, before: Snapshot
    ) -> UpdateOutcome:
        """Return `waiting` if more of the revision's files may yet arrive, and else `failed`."""
        folder = self.workdir / "raw" / revision_folder(revision)
        incomplete = isinstance(error, IncompleteRevisionError) or any(
            _CUT_SHORT.search(line) and f"/{revision_folder(revision)}" in line
            for line in str(error).splitlines()
        )
        if (now := _snapshot(folder)) == before and not incomplete:
            return UpdateOutcome("failed", str(error), edition)
        # A fresh checkout gives every file a new time, so the sizes that a run saw count as well.
        sizes = {str(x.relative_to(folder)): size for x, (size, _) in now.items() if x.is_file()}
        since, earlier = _last_change(now), read_json(self._state(edition, "waiting"))
        if earlier.get("sizes") == sizes:
            since = min(since, earlier.get("since", since))
        with suppress(OSError):  # a full disk must not hide what is being reported
            write_json(self._state(edition, "waiting"), {"sizes": sizes, "since": since})
        if time.time() - since > self.patience * HOUR:
            stalled = f"Nothing has arrived for over {self.patience:g} hours."
            return UpdateOutcome("failed", f"{error} {stalled}", edition)
        return UpdateOutcome("waiting", f"{error} The next run will look again.", edition)


def compare(workdir: Path, earlier: str, later: str) -> Path:
    """Write the comparison of two editions, and return its folder."""
    # Imported here, so that a run with nothing to do ends quickly.
    from edupop.results.compare.report import write_comparison

    return write_comparison(workdir, earlier, later)


def _snapshot(folder: Path) -> Snapshot:
    entries = {}
    for path in (folder, *folder.rglob("*")):
        with suppress(FileNotFoundError):  # renamed since it was listed
            state = path.stat()
            # A copy may keep its original's modification time, but never its change time.
            entries[path] = state.st_size, state.st_ctime
    return entries


def _last_change(snapshot: Snapshot) -> float:
    return max((changed for _, changed in snapshot.values()), default=0.0)


def _changed_files(workdir: Path, edition: str, changes: Sequence[Layer]) -> tuple[str, ...]:
    """Return the revision's files that are new, lost or changed since the edition was built.

    Only the content of these files counts. A later release of edupop, or config written for another
    revision, is no reason to touch an earlier edition.
    """
    settings = _settings(workdir, edition, changes)
    registry = Registry(workdir, settings.checksums)
    prefix, inputs = (
        f"{revision_folder(settings.wpp.source)}/",
        _manifest(workdir, edition).get("inputs", {}),
    )
    built = {name: file["sha256"] for name, file in inputs.items() if name.startswith(prefix)}
    files = (registry.file(*key) for key in revision_files(workdir, settings, registry)[0])
    now = {
        x.name: _checksum(workdir, x, built.get(x.name)) for x in files if x.name.startswith(prefix)
    }
    return tuple(sorted(name for name in now | built if now.get(name) != built.get(name)))


def _checksum(workdir: Path, file: SourceFile, built: str | None) -> str:
    """Return a file's SHA-256. Refuse new content that is incomplete or not as registered."""
    if (path := locate(workdir, file)) is None:
        return file.sha256  # the build will download it
    found, size = sha256(path), path.stat().st_size
    if found == built:
        return found
    if size == 0:
        raise IncompleteRevisionError(f"{path} is empty.")
    if file.sha256 in (UNCHECKED, found):
        return found
    if size < CUT_SHORT * file.bytes:
        raise IncompleteRevisionError(f"{path} has {size:,} of its {file.bytes:,} bytes.")
    raise EdupopError(
        f"{path} has changed: its checksum is not the one registered for {file.source}. Restore "
        "the file, move the corrections to a patch, or put the changed revision in a folder of "
        f"another name. To build {file.source} from it, add this to "
        f"config/editions/{file.source}.yaml:\n  checksums:\n    {file.name}: {found}"
    )


def built_revisions(workdir: Path) -> dict[str, str]:
    """Return the revision of each built edition, in order of name. A renamed copy is no edition."""
    names = sorted(path.parent.name for path in workdir.glob(f"results/[!.]*/{MANIFEST}"))
    return {
        name: manifest.get("settings", {}).get("wpp", {}).get("source", name)
        for name in names
        if (manifest := _manifest(workdir, name)).get("edition", name) == name
    }


def _manifest(workdir: Path, edition: str) -> dict[str, Any]:
    return read_manifest(workdir / Folders(edition).published)


def _series(edition: str, revision: str) -> str | None:
    """Return what comes before the revision in an edition's name: `world` for world2024."""
    suffix = revision.removeprefix(PREFIX)
    return edition.removesuffix(suffix) if edition.endswith(suffix) else None


def _neighbour(workdir: Path, edition: str, revision: str) -> str | None:
    """Return the built edition of the same series before this one by name, or else the next."""
    series, built = _series(edition, revision), built_revisions(workdir)
    names = [name for name, read in built.items() if series and _series(name, read) == series]
    earlier, later = [x for x in names if x < edition], [x for x in names if x > edition]
    return next(iter([*reversed(earlier), *later]), None)


def _build_id(workdir: Path, edition: str) -> str:
    """Return the start of the hash of an edition's manifest, or "" if it is not built."""
    manifest = workdir / Folders(edition).published / MANIFEST
    return sha256(manifest)[:8] if manifest.is_file() else ""


@contextmanager
def _keeping(workdir: Path, edition: str) -> Iterator[Path | None]:
    """Copy an edition aside while a build replaces it. Yield the copy, or None if none is built."""
    if not (before := _build_id(workdir, edition)):
        yield None
        return
    copy, partial = REPLACED / f"{edition}-{before}", workdir / REPLACED / f".{edition}.partial"
    try:
        if is_new := not (workdir / copy).exists():
            shutil.rmtree(partial, ignore_errors=True)
            shutil.copytree(workdir / Folders(edition).published, partial, symlinks=True)
            partial.rename(workdir / copy)
    except shutil.Error as error:  # which lists every file that failed, with its cause
        shutil.rmtree(partial, ignore_errors=True)
        cause = error.args[0][0][2]
        raise EdupopError(f"The built edition cannot be copied to {copy}: {cause}") from None
    try:
        yield copy
    finally:
        if is_new and _build_id(workdir, edition) == before:
            shutil.rmtree(workdir / copy)  # the build failed, and replaced nothing


def _settings(workdir: Path, edition: str, changes: Sequence[Layer] = ()) -> Settings:
    return load_edition(workdir, [*changes, Layer("raw/wpp", {"edition": edition})])[1]


def _own_settings(workdir: Path, edition: str) -> dict[str, Any]:
    """Return the settings that an edition was built with, where its config now gives others.

    The config still decides which checksums and jumps are accepted, since that is how a user lets
    a refused file through.
    """
    if "settings" not in (manifest := _manifest(workdir, edition)):
        return {}
    now, then = _settings(workdir, edition).model_dump(mode="json"), built_settings(manifest)
    usual = WppSettings(source=now["wpp"]["source"]).model_dump(mode="json")
    gates = {key: now["wpp"][key] for key in ("limits", "strict") if now["wpp"][key] != usual[key]}
    shocks = [*then["wpp"].get("shocks", ()), *now["wpp"]["shocks"]]
    then["wpp"] = now["wpp"] | then["wpp"] | gates | {"shocks": shocks}
    then["checksums"] = then.get("checksums", {}) | now["checksums"]
    return {key: x for key, x in then.items() if x != now.get(key, x)}


def _inherited_settings(workdir: Path, earlier: str, edition: str) -> dict[str, Any]:
    """Return the products and own settings of `earlier` that pass to a new revision's edition.

    Where the two editions' configs differ, the new one's counts. No setting passes from a build by
    other code, whose defaults cannot be told from the user's choices.
    """
    manifest = _manifest(workdir, earlier)
    own = _own_settings(workdir, earlier) if built_by_this_code(manifest) else {}
    old, new = (_settings(workdir, name).model_dump(mode="json") for name in (earlier, edition))
    wpp = {key: x for key, x in own.get("wpp", {}).items() if old["wpp"][key] == new["wpp"][key]}
    own = {key: x for key, x in own.items() if key not in REVISIONS_OWN and old[key] == new[key]}
    for key in ("scenarios", "targets"):
        had = [x for x in built_settings(manifest)[key] if x != "comparison"]  # of one base year
        own[key] = [*had, *(name for name in new[key] if name not in old[key])]
    return own | {"wpp": {key: x for key, x in wpp.items() if key != "layout"}}
