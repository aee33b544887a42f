"""Source files: their registry and terms, where they are found, and downloading them.

config/sources.yaml registers each file's publisher, citation, licence, address and checksum.
"""

import os
import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import quote

from pydantic import BeforeValidator, Field

from edupop.foundations.config import Checksum, RelativePath, Schema, load
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.stored import sha256
from edupop.foundations.files.text import MEGABYTE
from edupop.foundations.folders import PREFIX, PROJECT, config_file

REGISTRY_FILE = "sources.yaml"
UNCHECKED = "unchecked"  # in place of a checksum
OWN = "own"  # the source of a user's file that the registry does not list
MIRROR_VARIABLE = "EDUPOP_MIRROR"
SIZE_LIMIT = 500 * MEGABYTE
MICRODATA_LIMIT = 20_000 * MEGABYTE
MICRODATA = (".dta", ".sav", ".dat", ".dat.gz")  # which are streamed, or read in part
R_PACKAGE_FOLDERS = ("data", "data-raw")  # as in a copy of a whole package
DOWNLOAD_RETRIES = 3
TIMEOUT = 30  # seconds of silence from a server

WITH_CREDIT = "with_credit"
MEANINGS = {
    WITH_CREDIT: "may be passed on with credit",
    "share_alike": "may be passed on only under its own licence",
    "not_allowed": "may not be passed on",
    "unknown": "has no known terms for passing it on",
}


def _as_key(value: Any) -> Any:
    return "_".join(value.lower().replace("-", " ").split()) if isinstance(value, str) else value


Redistribution = Annotated[
    Literal["with_credit", "share_alike", "not_allowed", "unknown"], BeforeValidator(_as_key)
]
_Text = Annotated[str, Field(max_length=2000), BeforeValidator(lambda x: x or "")]


class Terms(Schema):
    """Whom a source is credited to, and whether its figures may be passed on."""

    publisher: _Text = ""
    citation: _Text = ""
    licence: _Text = ""
    redistribution: Redistribution = "unknown"


UNSTATED = Terms()


def is_private(file: Mapping[str, Any]) -> bool:
    """Return whether a source file's figures must be kept out of anything that is passed on.

    They must if its terms say `not_allowed`, or if it has no public address and its terms are any
    other than `with_credit`.
    """
    terms = file.get("redistribution")
    return terms == "not_allowed" or (terms != WITH_CREDIT and not file.get("address"))


class _Entry(Schema):
    sha256: Checksum
    bytes: Annotated[int, Field(ge=0)]
    remote_name: RelativePath | None = None


class _Source(Schema):
    publisher: str
    citation: str
    licence: str
    redistribution: Redistribution | None = None
    folder: RelativePath
    address: Annotated[str, Field(pattern="^https?://")] | None = None
    mirror_folder: RelativePath | None = None
    files: dict[RelativePath, _Entry]


class _RegistryFile(Schema):
    sources: dict[Annotated[str, Field(pattern=r"^[\w-]+$")], _Source]


class SourceFile(Schema):
    """Where to find one registered file. `name` is its path under raw/."""

    name: str
    source: str
    address: str | None
    mirror_name: str | None
    bytes: int
    sha256: str  # what the file must hash to: the registry's, or the user's own


@cache
def _packaged() -> dict[str, _Source]:
    return load(PROJECT / "config" / REGISTRY_FILE, _RegistryFile).sources


def _with_files_of(source: _Source, packaged: _Source | None) -> _Source:
    """Return a work folder's entry, with any files and terms that only the packaged one has."""
    if packaged is None or (packaged.folder, packaged.address) != (source.folder, source.address):
        return source
    terms = {"redistribution": source.redistribution or packaged.redistribution}
    return source.model_copy(update={"files": packaged.files | source.files, **terms})


class Registry:
    """The registered sources. `checksums` are a user's own, by each file's path under raw/."""

    def __init__(self, workdir: Path, checksums: Mapping[str, str]) -> None:
        self._checksums = checksums
        self._own: dict[tuple[str, str], Terms] = {}
        self._sources, self._path = dict(_packaged()), config_file(workdir, REGISTRY_FILE)
        if self._path != PROJECT / "config" / REGISTRY_FILE:
            for key, source in load(self._path, _RegistryFile).sources.items():
                self._sources[key] = _with_files_of(source, self._sources.get(key))
        names = [f"{s.folder}/{name}" for s in self._sources.values() for name in s.files]
        for name in checksums:
            if name not in names:
                raise EdupopError(
                    f"'checksums' names {name!r}, which is not in {self._path}. "
                    f"{suggest(name, names)}"
                )

    def __contains__(self, source: str) -> bool:
        return source in self._sources

    def __iter__(self) -> Iterator[str]:
        return iter(self._sources)

    def folder(self, source: str) -> str:
        """Return a source's folder under raw/."""
        return self._sources[source].folder

    def names(self, source: str) -> list[str]:
        """Return the names of a source's files."""
        return list(self._sources[source].files)

    def key_of(self, name: str, source: str = OWN, terms: Terms = UNSTATED) -> tuple[str, str]:
        """Return the key of raw/<name>. A file that is not registered counts as of `source`."""
        for key, entry in self._sources.items():
            if name in (f"{entry.folder}/{file}" for file in entry.files):
                return key, name.removeprefix(f"{entry.folder}/")
        self._own[source, name] = terms
        return source, name

    def file(self, key: str, name: str) -> SourceFile:
        """Return a file's place, address and expected checksum."""
        if (key, name) in self._own:
            return SourceFile(
                name=name, source=key, address=None, mirror_name=None, bytes=0, sha256=UNCHECKED
            )
        if key not in self._sources:
            raise EdupopError(f"{self._path} has no source {key!r}. {suggest(key, self._sources)}")
        source = self._sources[key]
        if name not in source.files:
            raise EdupopError(
                f"{self._path}: source {key!r} lists no file {name!r}, which this edition reads."
            )
        entry = source.files[name]
        local, remote = f"{source.folder}/{name}", entry.remote_name or name
        return SourceFile(
            name=local,
            source=key,
            address=source.address and f"{source.address.rstrip('/')}/{quote(remote)}",
            mirror_name=source.mirror_folder and f"{source.mirror_folder}/{remote}",
            bytes=entry.bytes,
            sha256=self._checksums.get(local, entry.sha256),
        )

    def credit(self, key: str, name: str) -> dict[str, Any]:
        """Return a file's publisher, citation, terms, and any registered address and checksum."""
        if (key, name) in self._own:
            return self._own[key, name].model_dump() | {"registered_sha256": ""}
        source = self._sources[key]
        return {
            "address": self.file(key, name).address,
            "publisher": source.publisher,
            "citation": source.citation,
            "licence": source.licence,
            "redistribution": source.redistribution or UNSTATED.redistribution,
            "registered_sha256": source.files[name].sha256,
        }


def mirror() -> Path | None:
    """Return the folder that EDUPOP_MIRROR names, or None if it is not set."""
    folder = os.environ.get(MIRROR_VARIABLE)
    return Path(folder).expanduser() if folder else None


def download_path(workdir: Path, file: SourceFile) -> Path:
    """Return where a source file is kept once it is downloaded."""
    return workdir / "results" / ".downloads" / file.name


def locate(workdir: Path, file: SourceFile) -> Path | None:
    """Return a file's path in raw/, the mirror or earlier downloads, or None to download it."""
    folder = mirror()
    name = Path(file.name)
    in_package = [name.parent / subfolder / name.name for subfolder in R_PACKAGE_FOLDERS]
    names = [name, *in_package, *map(Path, filter(None, [file.mirror_name]))]
    roots = [workdir / "raw", PROJECT / "raw", *filter(None, [folder])]
    for path in (root / name for root in roots for name in names):
        if path.exists():
            return path
    # A damaged or outdated download is not the user's file, so it is simply fetched again.
    downloaded = download_path(workdir, file)
    if downloaded.is_file() and file.sha256 in (UNCHECKED, sha256(downloaded)):
        return downloaded
    if file.address and folder is None:
        return None
    missing = f"raw/{file.name} is missing."
    if file.address is None:
        raise EdupopError(f"{missing} The registry has no address for it, so put it there.")
    state = "does not hold it" if folder and folder.is_dir() else "is not a folder"
    raise EdupopError(
        f"{missing} {MIRROR_VARIABLE} names {folder}, which {state}, and nothing is downloaded "
        f"while that is set. Unset it, or save {file.address} as raw/{file.name}."
    )


def verify(path: Path, file: SourceFile) -> str:
    """Return the file's SHA-256. Refuse a file that is too large or not the expected one."""
    if not path.is_file():
        raise EdupopError(f"{path} is not a file.")
    size = path.stat().st_size
    of_un = file.name.startswith(f"{PREFIX}/") and path.suffix.lower() in (".csv", ".zip")
    streamed = of_un or path.name.lower().endswith(MICRODATA)
    limit = MICRODATA_LIMIT if streamed else SIZE_LIMIT
    if size > limit:
        raise EdupopError(f"{path} has {size:,} bytes, over the limit of {limit // MEGABYTE} MB.")
    try:
        found = sha256(path)
    except OSError as error:
        raise EdupopError(f"{path} cannot be read: {error.strerror}.") from None
    if file.sha256 in (UNCHECKED, found):
        return found
    short = f" It has {size:,} of {file.bytes:,} bytes, so it may be truncated."
    raise EdupopError(
        f"{path} has the wrong checksum: its SHA-256 is {found}, not {file.sha256}."
        f"{short if size < file.bytes else ''}\n"
        "Restore the file. If you changed it on purpose, add this to your config:\n"
        f"  checksums:\n    {file.name}: {found}"
    )


def fetch(workdir: Path, file: SourceFile) -> Path:
    """Return the file's path, after downloading it if it is not on this machine."""
    if (path := locate(workdir, file)) is None:
        download(file, path := download_path(workdir, file))
    return path


def download(file: SourceFile, target: Path) -> None:
    """Save the file at `target`, which appears only once it is whole and has the right checksum."""
    import pooch  # slow to import, and few commands download

    def attempt(address: str, partial: str, _: object) -> None:
        pooch.HTTPDownloader(_Progress(file), chunk_size=65_536, timeout=TIMEOUT)(
            address, partial, None
        )

    pooch.get_logger().setLevel("WARNING")
    store = pooch.create(
        target.parent,
        base_url="",
        registry={target.name: None if file.sha256 == UNCHECKED else file.sha256},
        urls={target.name: file.address},
        retry_if_failed=DOWNLOAD_RETRIES,
    )
    try:
        store.fetch(target.name, downloader=attempt)
    except (OSError, ValueError) as error:
        raise EdupopError(
            f"raw/{file.name} is missing, and {file.address} could not be downloaded: "
            f"{_cause(error)}. Try again, save the file there yourself, or set {MIRROR_VARIABLE}."
        ) from None


def _cause(error: Exception) -> str:
    if status := getattr(getattr(error, "response", None), "status_code", None):
        return f"the server answered {status}"
    if isinstance(error, OSError):
        return error.strerror or f"the connection failed ({type(error).__name__})"
    return "its checksum is not the registered one"


class _Progress:
    """A progress bar for Pooch that also ends a download which outgrows the size limit."""

    def __init__(self, file: SourceFile) -> None:
        from tqdm import tqdm

        self.bar = tqdm(
            desc=file.name, total=file.bytes, unit="B", unit_scale=True, file=sys.stdout
        )
        self.name, self.total, self.received = file.name, 0, 0  # Pooch sets the total

    def update(self, count: int) -> None:
        self.received += count
        if max(self.total, self.received) > SIZE_LIMIT:
            raise EdupopError(f"{self.name}: the download is over {SIZE_LIMIT:,} bytes.")
        self.bar.update(min(count, max(self.bar.total - self.bar.n, 0)))

    def reset(self) -> None:
        self.received = 0

    def close(self) -> None:
        self.bar.close()
