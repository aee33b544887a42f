"""A release as a ZIP file: an edition's folder, with release.json beside its manifest."""

import atexit
import shutil
import stat
import tempfile
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath
from typing import IO, Any

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import read_json

RELEASE = "release.json"
FORMAT_VERSION = 1
SUFFIX = ".zip"
MOST_BYTES, MOST_FILES = 20 * 10**9, 100_000  # unpacked
_COMPRESSED = (".parquet", ".xlsx")  # already
_EARLIEST = (1980, 1, 1, 0, 0, 0)  # that the format can store
_UNIX = 3
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError)

Content = Mapping[str, Path | bytes]  # by name within the release


def write_archive(stream: IO[bytes], root: str, content: Content) -> None:
    """Write the files under the folder `root`, with no trace of the time or the machine."""
    with zipfile.ZipFile(stream, "w") as archive:
        for name, file in sorted(content.items()):
            entry = zipfile.ZipInfo(f"{root}/{name}", _EARLIEST)
            entry.create_system, entry.external_attr = _UNIX, (stat.S_IFREG | 0o644) << 16
            if not name.endswith(_COMPRESSED):
                entry.compress_type = zipfile.ZIP_DEFLATED
            if isinstance(file, bytes):
                archive.writestr(entry, file)
                continue
            entry.file_size = file.stat().st_size  # which decides whether it needs ZIP64
            with file.open("rb") as source, archive.open(entry, "w") as target:
                shutil.copyfileobj(source, target)


def find_archive(workdir: Path, name: str) -> Path | None:
    """Return the archive that `name` is the path of, or None if it is an edition or a folder."""
    given = Path(name).expanduser()
    if any(x.is_dir() for x in (given, workdir / "results" / name)):
        return None
    if given.suffix.lower() != SUFFIX:  # a download may have lost its ending
        return given if given.is_file() and zipfile.is_zipfile(given) else None
    for path in (given, workdir / given):
        if path.is_file():
            return path
    raise EdupopError(f"There is no archive {given}.")


def unpacked(path: Path, *, tables_only: bool = False) -> Path:
    """Return a folder of the archive's name with its files. It lasts until this process ends."""
    found = path.stat()
    return _unpacked(path.absolute(), tables_only, (found.st_ino, found.st_mtime_ns, found.st_size))


@cache
def _unpacked(path: Path, tables_only: bool, state: object) -> Path:
    try:
        with zipfile.ZipFile(path) as archive:
            entries = _entries(path, archive)
            folder = Path(tempfile.mkdtemp(prefix="edupop-"), path.name)
            atexit.register(shutil.rmtree, folder.parent, ignore_errors=True)
            for name, entry in entries.items():
                if not tables_only or name.endswith((".parquet", ".json")):
                    _extract(archive, entry, folder / name)
    except (*_DAMAGE, NotImplementedError, RuntimeError) as error:  # the last: it is encrypted
        raise EdupopError(
            f"{path} cannot be read as a ZIP file: {error}. If it was downloaded, it may be "
            "incomplete. Fetch it again."
        ) from None
    return folder


def _entries(path: Path, archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """Return the files of the one folder that has release.json, at whatever depth that is."""
    files = {PurePosixPath(x.filename): x for x in archive.infolist() if not x.is_dir()}
    if len(files) > MOST_FILES or sum(x.file_size for x in files.values()) > MOST_BYTES:
        raise EdupopError(
            f"{path} unpacks to more than the limit of {MOST_BYTES // 10**9} GB or "
            f"{MOST_FILES:,} files. Unpack it yourself, and give the folder."
        )
    for name in files:
        require_inside(str(name), path)
    roots = [name.parent for name in files if name.name == RELEASE]
    if len(roots) != 1:
        raise EdupopError(
            f"{path} is not an archive of `edupop release`, which holds one {RELEASE}. Unpack it, "
            "and give the archive or the results folder that is in it."
        )
    return {str(x.relative_to(roots[0])): y for x, y in files.items() if roots[0] in x.parents}


def _extract(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, path: Path) -> None:
    """Unpack one file. A damaged one is left incomplete: its hash fails, and the others open."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as target, suppress(*_DAMAGE), archive.open(entry) as source:
        shutil.copyfileobj(source, target)


def read_release(folder: Path) -> dict[str, Any]:
    """Return the content of release.json, or {} for a results folder that is no release."""
    if not (folder / RELEASE).exists():
        return {}
    release, place = read_json(folder / RELEASE), f"{folder.name}: {RELEASE}"
    if release.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise EdupopError(
            f"{place} has format_version {release['format_version']}, and this edupop reads "
            f"{FORMAT_VERSION}. Upgrade edupop."
        )
    if not all(isinstance(release.get(key), dict) for key in ("files", "left_out")):
        raise EdupopError(f"{place} is damaged. Fetch the archive again.")
    for name in release["files"]:
        require_inside(name, place)
    return release


def require_inside(name: str, listed_in: object) -> str:
    """Return the name of a file in an edition. Refuse one that leads out of the folder."""
    if PurePosixPath(name).is_absolute() or ".." in PurePosixPath(name).parts:
        raise EdupopError(f"{listed_in} names {name!r}, which lies outside its folder.")
    return name
