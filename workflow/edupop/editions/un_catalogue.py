"""Looking in the UN's catalogue of downloads for later revisions and for reissued countries."""

import io
import json
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from typing import Annotated, Any
from urllib.parse import quote, urljoin
from urllib.request import Request, urlopen

from pydantic import Field

from edupop.editions.update import UpdateOutcome, built_revisions
from edupop.foundations.config import Schema, load
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.text import crc, with_members
from edupop.foundations.folders import PREFIX, config_files, revision_folder, revision_names
from edupop.pipeline.source_files import Registry
from edupop.stages.wpp.layouts import files_in, is_reissue

RELEASES_FILE = "releases.yaml"
TIMEOUT = 30  # seconds of silence
_REVISION = re.compile(rf"{PREFIX}[-_ ]?(\d{{4}})", re.IGNORECASE)  # in a file's or source's name


class _ReleasesFile(Schema):
    catalogue: Annotated[str, Field(pattern=r"^https?://[!-~]+$")] = ""
    addresses: Any = None  # stored files have this key, which is not used


def check_releases(workdir: Path) -> list[UpdateOutcome]:
    """Return an outcome for each later revision and each new reissue, or one that there is none."""
    try:
        files = [load(path, _ReleasesFile) for path in config_files(workdir, RELEASES_FILE)]
        catalogue = files[-1].catalogue or files[0].catalogue
        found = list(_news(workdir, _listed(catalogue)))
    except (EdupopError, OSError) as error:
        return [UpdateOutcome("check_failed", str(error))]
    nothing = f"{catalogue} lists no later revision and no new reissue."
    unused = f"'addresses' in config/{RELEASES_FILE} is not used. Delete it, or give 'catalogue'."
    warnings = (unused,) if files[-1].addresses else ()
    return [replace(x, warnings=warnings) for x in found or [UpdateOutcome("unchanged", nothing)]]


def _listed(catalogue: str) -> dict[str, list[str]]:
    """Return the addresses of the catalogue's files, by the revision that their names give.

    The catalogue is nested JSON, in which each file's `Path` starts at the parent of the
    catalogue's own folder.
    """
    entries: list[dict[str, Any]] = []
    try:
        json.loads(_download(catalogue), object_hook=entries.append)
    except ValueError:
        raise EdupopError(f"{catalogue} is not JSON. The UN may have moved it.") from None
    listed = defaultdict(list)
    for path in (str(entry.get("Path")) for entry in entries):
        if year := _REVISION.search(PurePosixPath(path).name):
            listed[PREFIX + year[1]].append(urljoin(catalogue, "../" + quote(path, safe="/()")))
    if not listed:
        raise EdupopError(f"{catalogue} lists no WPP file. The UN may have changed its layout.")
    return listed


def _news(workdir: Path, listed: dict[str, list[str]]) -> Iterator[UpdateOutcome]:
    """Yield the revisions later than any here, and the reissues that a revision in use lacks."""
    in_use = {*revision_names(workdir), *built_revisions(workdir).values()}
    years = filter(None, map(_REVISION.match, [*Registry(workdir, {}), *in_use]))
    latest = max(PREFIX + year[1] for year in years)
    for revision, addresses in sorted(listed.items()):
        folder = Path("raw", revision_folder(revision))
        if revision > latest:
            message = f"The UN lists {revision}, as in {addresses[0]}. Save its files in {folder}/."
            yield UpdateOutcome("new_release", message, address=addresses[0])
        elif revision in in_use:
            for address in _new_reissues(workdir / folder, addresses):
                message = f"The UN has reissued part of {revision}. Save {address} in {folder}/."
                yield UpdateOutcome("new_release", message, address=address)


def _new_reissues(folder: Path, addresses: list[str]) -> Iterator[str]:
    """Yield the address of each reissue whose content is not in a revision's folder.

    The names give neither country nor date, so a second reissue may have those of the first. A
    reissue comes both as CSV and as Excel files, and either will do.
    """
    saved = set(map(crc, with_members(filter(is_reissue, files_in(folder)))))
    formats = defaultdict(list)
    for address in sorted(x for x in addresses if is_reissue(Path(x))):
        formats[re.sub("csv|excel|xlsx", "", address.lower())].append(address)
    for same in formats.values():
        if not (saved and any(_checksums(address) <= saved for address in same)):
            yield same[0]


def _checksums(address: str) -> set[int]:
    """Return the CRC-32 of the file at an address, or those of its files if it is a zip archive."""
    content = _download(address)
    if not address.lower().endswith(".zip"):
        return {zlib.crc32(content)}
    try:
        return {x.CRC for x in zipfile.ZipFile(io.BytesIO(content)).infolist() if not x.is_dir()}
    except zipfile.BadZipFile:
        raise EdupopError(f"{address} is not a zip archive.") from None


def _download(address: str) -> bytes:
    try:
        with urlopen(Request(address, headers={"User-Agent": "edupop"}), timeout=TIMEOUT) as answer:
            return answer.read()
    except (OSError, HTTPException, ValueError) as error:
        raise EdupopError(f"{address} cannot be read: {error}.") from None
