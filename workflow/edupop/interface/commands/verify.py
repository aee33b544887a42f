"""`edupop verify`."""

from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.folders import Folders
from edupop.results import verification
from edupop.results.archive import find_archive, read_release, unpacked
from edupop.results.manifest import find_edition, workdir_of


def add_arguments(parser: ArgumentParser) -> None:
    """Declare the edition, whether its source files must be present, and where to rebuild it."""
    purpose = "its name, its results folder, or an archive of `edupop release`"
    parser.add_argument("edition", metavar="EDITION", help=purpose)
    purpose = (
        "whether a source file may be absent (default: required where the edition was built, "
        "optional in a copy, skip for an archive)"
    )
    parser.add_argument("--inputs", choices=("required", "optional", "skip"), help=purpose)
    purpose = "build an archive's edition again in this new folder, and compare the tables"
    parser.add_argument("--rebuild", type=Path, metavar="DIR", help=purpose)


def run(arguments: Namespace) -> int:
    """Check the files' hashes, and refuse an edition with a changed or missing file."""
    archive = find_archive(arguments.workdir, arguments.edition)
    found = unpacked(archive) if archive else find_edition(arguments.workdir, arguments.edition)
    folder = found.absolute()
    workdir, release = workdir_of(folder, arguments.workdir), read_release(folder)
    built_here = (workdir / Folders(folder.name).staging).is_dir()
    inputs = arguments.inputs or ("skip" if release else "required" if built_here else "optional")
    findings = verification.check_files(folder, workdir, inputs=inputs != "skip")

    absent = [x for x in findings if (x.role, x.state, inputs) == ("input", "missing", "optional")]
    faults = [x for x in findings if x.state != "intact" and x not in absent]
    if absent:
        print(f"Not on this machine, so not checked: {some(x.name for x in absent)}")
    if added := verification.added_files(folder):
        print(f"Added since the build, so not checked: {some(added, 50)}")
    if left_out := [name for name in release.get("left_out", ()) if not (folder / name).exists()]:
        print(f"Left out of the release, for their sources' terms: {some(left_out, 20)}")
    if faults:
        lines = "".join(f"\n  {x.state} {x.role}: {x.name}" for x in faults)
        raise EdupopError(f"{archive or folder} does not match its manifest.{lines}")
    intact = Counter(x.role for x in findings if x.state == "intact")
    counts = f"{intact['output']} outputs and {intact['input']} inputs"
    print(f"{archive or folder}: {counts} are intact.", flush=True)
    if arguments.rebuild:
        _rebuild(folder, arguments.rebuild.expanduser().resolve(), workdir)
    return 0


def _rebuild(folder: Path, target: Path, workdir: Path) -> None:
    from edupop.editions import rebuild  # slow to import
    from edupop.results.published import Results

    released = Results(folder)
    rebuilt = rebuild.rebuild(released, target, workdir)
    verdicts = rebuild.compare_tables(released, rebuilt)
    count = Counter(x.state for x in verdicts)
    if count[rebuild.DIFFERENT]:
        lines = [f"  {x.table}: {x.detail}" for x in verdicts if x.state == rebuild.DIFFERENT]
        causes = some(rebuild.likely_causes(released, rebuilt))
        raise EdupopError(
            f"The results do not agree: {len(lines)} of {len(verdicts)} tables differ in "
            f"{rebuilt.folder}.\n"
            + "\n".join(lines)
            + f"\nIn the rebuild, {causes}." * bool(causes)
        )
    close = f", and {count[rebuild.CLOSE]} more are within {rebuild.RELATIVE:g} of each value"
    print(
        f"\nThe results agree: {count[rebuild.SAME]} of {len(verdicts)} tables have the same "
        f"bytes{close * bool(count[rebuild.CLOSE])}."
    )
    if unchecked := [x.table for x in verdicts if x.state == rebuild.UNCHECKED]:
        print(f"Of other bytes, but left out and so not compared by value: {some(unchecked, 20)}")
