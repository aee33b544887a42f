"""Choosing the files of a release, and writing its archive.

The report is drawn again, without the tables that the release leaves out.
"""

import glob
import hashlib
import json
import shlex
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from edupop.foundations.errors import EdupopError, some, suggest
from edupop.foundations.files.stored import replacing
from edupop.pipeline.records import code_hash
from edupop.pipeline.source_files import MEANINGS
from edupop.pipeline.tables import TABLE
from edupop.results.archive import FORMAT_VERSION, RELEASE, read_release, write_archive
from edupop.results.manifest import CRATE, MANIFEST, crate, read_manifest
from edupop.results.published import LeftOutError, Results
from edupop.results.release import metadata
from edupop.results.release.deposit import (
    REPORT,
    REQUIREMENTS,
    Choices,
    Deposit,
    columns_csv,
    indicators_csv,
    repeated_sources,
    requirements,
    sources_of,
)
from edupop.results.release.metadata import readme
from edupop.results.report.job import page
from edupop.results.verification import check_files


def plan_deposit(results: Results, workdir: Path, choices: Choices) -> Deposit:
    """Check the edition's files, and decide which of them its sources' terms keep out.

    No choice of files keeps a private source out. Its figures stand in the base year, the
    projections, the indicators, the exports and the manifest's warnings. So it must be included.
    """
    if read_release(results.folder):
        raise EdupopError(f"{results.folder.name} is a release already. Give a built edition.")
    for key in (x for x in ("edition", "versions", "jobs") if x not in results.manifest):
        raise EdupopError(
            f"{results.folder / MANIFEST} is damaged, or too old to release: it has no {key!r}. "
            "Build the edition again."
        )
    findings = check_files(results.folder, workdir, inputs=False)
    if faults := [f"{x.name} is {x.state}" for x in findings if x.state != "intact"]:
        raise EdupopError(
            f"{results.folder} does not match its manifest: {some(faults)}. Build it again."
        )
    sources = sources_of(results, workdir)
    known = {name.lower(): name for name in sources}
    for name in (x for x in choices.include if x.lower() not in known):
        raise EdupopError(
            f"--include: the edition has no source {name!r}. {suggest(name, sources)}"
        )
    choices = replace(choices, include=[known[name.lower()] for name in choices.include])
    if private := {x: y for x, y in sources.items() if y.private and x not in choices.include}:
        listed = "".join(
            f"\n  {name}, in {some(f'raw/{file}' for file in x.private)}, "
            + MEANINGS[x.terms.redistribution]
            for name, x in private.items()
        )
        flags = " ".join(f"--include {shlex.quote(name)}" for name in private)
        raise EdupopError(
            f"{results.folder.name} is not released, since its results would give away the figures "
            f"of these sources:{listed}\nIf you may pass them on, add {flags}, or state their "
            "terms as docs/audit.md shows. Otherwise build the edition without them."
        )
    closed = {x for x, y in sources.items() if not y.is_open}.difference(choices.include)
    repeated = {name: sorted(x & closed) for name, x in repeated_sources(results).items()}
    left_out = {x: repeated[x] for x in sorted(results.manifest["outputs"]) if repeated[x]}
    return Deposit(results, choices, sources, left_out)


def write_release(
    path: Path, deposit: Deposit, config: Mapping[str, bytes], lacking: Sequence[str] = ()
) -> dict[str, Any]:
    """Write the archive, and return the content of its release.json.

    `config` holds the files that a rebuild needs, but for those that are `lacking`.
    """
    results, manifest = deposit.results, deposit.results.manifest
    kept = {x: results.folder / x for x in manifest["outputs"] if x not in deposit.left_out}
    tables = {name: file for name, file in kept.items() if name.endswith(TABLE)}
    added = {**config, MANIFEST: (results.folder / MANIFEST).read_bytes()}
    if REPORT in deposit.left_out and (page := redrawn(deposit)):
        added[REPORT] = page
    if CRATE in kept and deposit.left_out:  # a crate may list only the files that are with it
        outputs = {name: manifest["outputs"][name] for name in kept if name != CRATE}
        outputs |= {name: _describe(added[name]) for name in deposit.left_out if name in added}
        added[CRATE] = _json(crate(manifest | {"outputs": outputs}, deposit.date))
    texts = {
        "README.md": readme(deposit, tables, {*kept, *added}, lacking),
        "dictionary.csv": columns_csv(tables),
        "indicators.csv": indicators_csv(),
        "CITATION.cff": metadata.citation_file(deposit),
        REQUIREMENTS: requirements(manifest),
    }
    added |= {name: text.encode() for name, text in texts.items()}
    added["zenodo.json"] = _json(metadata.zenodo(deposit))
    added["datacite.json"] = _json(metadata.datacite(deposit))
    release = {
        "format_version": FORMAT_VERSION,
        "edition": deposit.edition,
        "data_version": deposit.data_version,
        "date": deposit.date,
        "licence": deposit.choices.licence,
        **deposit.software,
        "sources": {name: x.terms.model_dump() for name, x in deposit.sources.items()},
        "included": deposit.included,
        "left_out": deposit.left_out,
        "files": {name: _describe(added[name]) for name in sorted(added)},
    }
    try:
        _save(path, deposit, {**kept, **added, RELEASE: _json(release)})
    except OSError as error:
        raise EdupopError(f"{path} cannot be written: {error.strerror}.") from None
    return release


def _save(path: Path, deposit: Deposit, content: Mapping[str, Path | bytes]) -> None:
    """Pack the archive in a file with no name, which a kill cannot leave behind, and then copy it.

    A kill during that short copy leaves a hidden file, which the next release to `path` removes.
    """
    results = deposit.results
    path.parent.mkdir(parents=True, exist_ok=True)
    for stale in path.parent.glob(f".{glob.escape(path.name)}.*.partial"):
        stale.unlink()
    with TemporaryFile(dir=path.parent) as packed:
        write_archive(packed, f"edupop-{deposit.edition}", content)
        if read_manifest(results.folder) != results.manifest:
            raise EdupopError(f"{results.folder} was built anew meanwhile. Release it again.")
        packed.seek(0)
        with replacing(path) as partial, partial.open("wb") as target:
            shutil.copyfileobj(packed, target)


def _json(content: object) -> bytes:
    return f"{json.dumps(content, indent=2, ensure_ascii=False)}\n".encode()


def _describe(content: bytes) -> dict[str, Any]:
    return {"sha256": hashlib.sha256(content).hexdigest(), "bytes": len(content)}


WITHOUT = "This copy leaves out the figures of some sources. The README beside it lists them."


def redrawn(deposit: Deposit) -> bytes | None:
    """Return the page without the figures that are left out, or None if that cannot be done.

    It cannot if the page needs one of those tables, or if the report's code has changed since the
    build and so may not understand the tables.
    """
    results = deposit.results
    drawn_by = [x["code"] for x in results.manifest.get("jobs", ()) if REPORT in x["outputs"]]
    if drawn_by != [code_hash("results.report.job")]:
        return None
    withheld = {file for name in deposit.withheld for file in deposit.sources[name].files}
    tables = [x.removesuffix(TABLE) for x in deposit.left_out if x.endswith(TABLE)]
    shown = results.without(results.sources_in(withheld), tables)
    try:
        return page(shown, WITHOUT if deposit.withheld else "").encode()
    except LeftOutError:
        return None
