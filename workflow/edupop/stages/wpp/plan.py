"""What a build's plan takes from its WPP revision: the files to read, and the edition's areas."""

from functools import lru_cache
from pathlib import Path

from edupop.foundations.area_names import AreaNames
from edupop.foundations.errors import EdupopError
from edupop.foundations.files.text import stored_in
from edupop.foundations.folders import revision_folder
from edupop.foundations.geography import (
    Areas,
    Geography,
    load_area_rows,
    load_areas,
    load_geography,
    registered_codes,
)
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import R_PACKAGE_FOLDERS, Registry
from edupop.stages.wpp import layouts
from edupop.stages.wpp.settings import Keys

# The extract's files of WPP 2022, against which a revision without checksums is checked.
REFERENCE = [("bundled_extract", name) for name in layouts.FILES["extract"][2:]]
# For each layout, a small file that has every area.
_AREA_LISTS = {
    "r_package": "tfr.txt",
    "r_data": "tfr5dt.rda",
    "un_csv": layouts.INDICATORS_CSV,
    "un_excel": layouts.INDICATORS_EXCEL,
    "un_periods": layouts.PERIOD_INDICATORS,
}


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the files of the edition's revision, and name the others in its folder."""
    files, unused = revision_files(workdir, settings, registry)
    return Additions(files=files, params={"unused": unused})


def revision_files(
    workdir: Path, settings: Keys, registry: Registry
) -> tuple[list[tuple[str, str]], list[str]]:
    """Return the registry's keys of the files to read, and the names under raw/ of those unused."""
    source, layout, raw = settings.wpp.source, settings.wpp.layout, workdir / "raw"
    if layout == "extract":
        if settings.models.migration == "un":
            raise EdupopError(
                "'models.migration' is 'un', and the bundled extract has no migration. "
                "Choose table6, or an edition such as wpp2024."
            )
        return [(source, name) for name in layouts.FILES["extract"]], []
    folder = raw / (registry.folder(source) if source in registry else revision_folder(source))
    tables = layouts.tables_in(folder)
    names = registry.names(source) if source in registry else []
    registered = _registered_names(names, folder, layouts.match(tables, layout), layout)
    own = [] if registered else list(layouts.complete_match(folder, layout).files)
    own += [*layouts.reissues_in(tables), *filter(layouts.is_patch, layouts.files_in(folder))]

    stored = dict.fromkeys(stored_in(path).relative_to(raw).as_posix() for path in own)
    keys = [*((source, x) for x in registered), *(registry.key_of(x, source) for x in stored)]
    used = {*own, *(next(filter(Path.exists, _places(folder, x)), None) for x in registered)}
    unused = [path.relative_to(raw).as_posix() for path in tables if path not in used]
    return keys if registered else [*keys, *REFERENCE], unused


def _registered_names(
    names: list[str], folder: Path, found: layouts.Match, layout: str
) -> list[str]:
    """Return the registered files to read, or none if the folder holds other files instead.

    Those other files may be the UN's downloads, or a whole package further down.
    """
    registered = layouts.match([Path(name) for name in names], layout)
    further = any(x not in _places(folder, x.name) for x in found.files) and not found.absent
    if not names or (found.files and (found.layout != registered.layout or further)):
        return []
    return [*(path.as_posix() for path in registered.files), *registered.absent]


def _places(folder: Path, name: str) -> list[Path]:
    """Return where in its folder a registered file is sought, in order."""
    return [folder / part / name for part in ("", *R_PACKAGE_FOLDERS)]


def edition_geography(workdir: Path, settings: Keys) -> Geography:
    """Return the areas that the key `geography` asks for."""
    if settings.geography != "un":
        return load_geography(workdir)
    if listing := _listing(workdir, settings):
        codes = _codes_in(listing, stored_in(listing).stat().st_ctime_ns)
    else:
        codes = registered_codes()[settings.wpp.source]
    return load_area_rows(workdir).geography(codes)


def edition_areas(workdir: Path, settings: Keys, geography: Geography) -> dict[str, Areas]:
    """Return how each source's areas map to the edition's."""
    sources, source = load_areas(workdir, geography), settings.wpp.source
    if settings.geography == "un" and (listing := _listing(workdir, settings)):
        unlisted = {x.m49 for x in load_area_rows(workdir).all if x.iso3 not in geography.iso3}
        update = {"absent_from": dict.fromkeys(unlisted, listing.name)}
        sources[source] = sources[source].model_copy(update=update)
    return sources


def _listing(workdir: Path, settings: Keys) -> Path | None:
    """Return the file that lists a revision's areas, or None if areas.yaml does."""
    if settings.wpp.layout == "extract":
        raise EdupopError(
            "'geography' is 'un', and the bundled extract rounds the UN's smallest areas to "
            "nothing. Choose kc2013, or an edition such as world2024."
        )
    if settings.wpp.source in registered_codes():
        return None  # its files may not be downloaded yet
    folder = workdir / "raw" / revision_folder(settings.wpp.source)
    found = layouts.complete_match(folder, settings.wpp.layout)
    return layouts.named(found.files, _AREA_LISTS[found.layout])[0]


@lru_cache
def _codes_in(path: Path, changed: int) -> frozenset[int]:
    """Return a file's area codes. `changed` is its time of last change, for the cache."""
    from edupop.stages.wpp import annual, five_year, panel  # slow to import, and seldom needed

    kinds = (*five_year.FILES, *annual.DOWNLOADS)
    return panel.area_codes(path, next(x for x in kinds if layouts.named([path], x.pattern)))
