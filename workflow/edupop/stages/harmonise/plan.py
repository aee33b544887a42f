"""The files and mappings behind an edition's education sources."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.stored import sha256
from edupop.foundations.geography.country_names import CountryNames
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.harmonise.load_mappings import load_sources, mapping_files
from edupop.stages.harmonise.mappings import source
from edupop.stages.harmonise.mappings.isced import load_mapping
from edupop.stages.harmonise.mappings.source import BUILT_IN, RANKED, WIC2018, SourceMapping
from edupop.stages.harmonise.settings import Keys

FileKey = tuple[str, str]  # a source in the registry, and one of its files


@dataclass(frozen=True)
class EducationSources:
    mappings: Mapping[str, SourceMapping]  # of the sources and of their donors
    files: Mapping[str, list[FileKey]]  # of those that are read from files
    checksums: Mapping[str, str]  # of their mapping files
    mapping_files: Mapping[str, str]  # the same, by path

    def files_of(self, wildcards: Any) -> list[FileKey]:
        """Return the files of the source that the wildcard `education_source` names."""
        return self.files[wildcards.education_source]

    def shared_keys(self) -> dict[str, dict[str, Any]]:
        """Return the keys of each mapping that do not depend on its layout."""
        keys = set(SourceMapping.model_fields) - {"description"}
        return {name: x.model_dump(mode="json", include=keys) for name, x in self.mappings.items()}


def plan_sources(
    workdir: Path, settings: Keys, registry: Registry, countries: CountryNames
) -> EducationSources:
    """Load and check the mappings of the edition's sources and donors, and list their files."""
    ranked = settings.ranking.sources
    names = [name for x in settings.education_sources for name in (ranked if x == RANKED else [x])]
    if not names:
        raise EdupopError(f"'education_sources' is {RANKED!r}, but 'ranking.sources' is empty.")
    place = "'education_sources', 'ranking.sources' or 'education_donors'"
    mappings = load_sources(workdir, names, settings.education_donors, place)
    paths, files = mapping_files(workdir), {}
    for name, mapping in mappings.items():
        if name == WIC2018:
            load_mapping(workdir, name)
        elif name in BUILT_IN:
            continue
        elif not mapping.files:
            raise EdupopError(f"{paths[name]}: 'files' is missing. Name the files under raw/.")
        kinds = {".xml" in file.lower() for file in mapping.files}
        if mapping.layout == "ipums" and len(kinds) < 2:  # or a change to one would go unnoticed
            raise EdupopError(f"{paths[name]}: 'files' must name the codebook and the data file.")
        for key in ("country", "donor_country"):
            if text := getattr(mapping, key):
                countries.require(text, f"{paths[name]}: {key!r}")
        files[name] = [registry.key_of(file, name) for file in mapping.files]
        if mapping.needs_school_systems:
            files[name] += [("school_systems", file) for file in source.SCHOOL_FILES]
    checksums = {name: sha256(paths[name]) for name in files}
    by_path = {f"config/isced/{paths[name].name}": found for name, found in checksums.items()}
    return EducationSources(mappings, files, checksums, by_path)
