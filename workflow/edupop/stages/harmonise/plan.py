"""The files and mappings behind an edition's education sources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from edupop.foundations.area_names import CountryNames
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.stored import sha256
from edupop.pipeline.source_files import Registry
from edupop.stages.harmonise.mapping import (
    BUILT_IN,
    RANKED,
    SCHOOL_FILES,
    WIC2018,
    SourceMapping,
    load_mapping,
)
from edupop.stages.harmonise.readers.dhs_levels import LEVELS_FILE, levels_files
from edupop.stages.harmonise.readers.ipums import names_its_variables
from edupop.stages.harmonise.reading import load_sources, mapping_files
from edupop.stages.harmonise.settings import Keys

# Starting a process takes longer than reading most sources, so they share this many jobs.
BATCHES = 2
FileKey = tuple[str, str]  # a source in the registry, and one of its files


@dataclass(frozen=True)
class EducationSources:
    """What the rules of `harmonise` need to know of an edition's sources, by their names."""

    mappings: Mapping[str, SourceMapping]  # of the sources and of their donors
    files: Mapping[str, list[FileKey]]  # of those that are read from files
    checksums: Mapping[str, str]  # of their mapping files
    mapping_files: Mapping[str, str]  # the same, by path
    batches: Sequence[Mapping[str, Any]] = ()  # for each job, its sources and how to read them

    def files_in(self, batch: Mapping[str, Any]) -> list[FileKey]:
        """Return the files of one of `batches`."""
        return list(dict.fromkeys(key for name in batch for key in self.files[name]))

    def shared_keys(self) -> dict[str, dict[str, Any]]:
        """Return the keys of each mapping that do not depend on its layout."""
        keys = set(SourceMapping.model_fields) - {"description", "terms"}
        return {name: x.model_dump(mode="json", include=keys) for name, x in self.mappings.items()}


def file_keys(name: str, mapping: SourceMapping, registry: Registry) -> list[FileKey]:
    """Return a source's files, followed by UNESCO's school systems if its mapping needs them."""
    schools = [("school_systems", file) for file in SCHOOL_FILES if mapping.needs_school_systems]
    return [registry.key_of(file, name, mapping.terms) for file in mapping.files] + schools


def plan_sources(
    workdir: Path, settings: Keys, registry: Registry, countries: CountryNames
) -> EducationSources:
    """Load and check the mappings of the edition's sources and donors, and list their files."""
    if not (names := settings.sources_in_use):
        entry = settings.education_sources[0]
        key = "ranking" if entry == RANKED else "pooling"
        raise EdupopError(f"'education_sources' is {entry!r}, but '{key}.sources' is empty.")
    known = (*settings.pooling.sources, *settings.pooling.also)
    for name in (x for x in settings.pooling.without if x not in known):
        raise EdupopError(
            f"'pooling.without' names {name!r}, which is not in the pool. {suggest(name, known)}"
        )
    place = "'education_sources', 'ranking.sources', 'pooling' or 'education_donors'"
    mappings = load_sources(workdir, names, settings.education_donors, place)
    paths, files = mapping_files(workdir), {}
    for name, mapping in mappings.items():
        if name == WIC2018:
            load_mapping(workdir, name)
        elif not mapping.files:
            if name in BUILT_IN:
                continue
            raise EdupopError(f"{paths[name]}: 'files' is missing. Name the files under raw/.")
        kinds = {".xml" in file.lower() for file in mapping.files}
        is_whole = len(kinds) > 1 or all(names_its_variables(Path(x)) for x in mapping.files)
        if mapping.layout == "ipums" and not is_whole:  # or a change to one would go unnoticed
            raise EdupopError(f"{paths[name]}: 'files' must name the codebook and the data file.")
        for key in ("country", "donor_country"):
            if text := getattr(mapping, key):
                countries.require(text, f"{paths[name]}: {key!r}")
        files[name] = file_keys(name, mapping, registry)
    checksums = {name: sha256(paths[name]) for name in files if name in paths}
    by_path = {f"config/isced/{paths[name].name}": found for name, found in checksums.items()}
    for name in (x for x in checksums if mappings[x].layout.startswith("dhs")):
        checksums[name] += "".join(map(sha256, levels_files(workdir)))
        by_path[f"config/{LEVELS_FILE}"] = sha256(levels_files(workdir)[-1])
    own = {name: [registry.file(*key) for key in keys] for name, keys in files.items()}
    readings = {
        name: {"files": [x.name for x in own[name]], "mapping": checksums.get(name)}
        | {"every_year": name in settings.pooled}
        for name in sorted(files, key=lambda name: -sum(x.bytes for x in own[name]))
    }
    # A user's own files get a job apart, so that an edit to one does not read the world's again.
    users = [name for name in readings if any(x.source not in registry for x in own[name])]
    shared = [name for name in readings if name not in users]
    groups = [*(shared[first::BATCHES] for first in range(BATCHES)), users]
    batches = [{name: readings[name] for name in group} for group in groups]
    return EducationSources(mappings, files, checksums, by_path, [x for x in batches if x])
