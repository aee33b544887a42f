"""What the companion analyses add to a build."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from edupop.foundations.area_names import AreaNames
from edupop.foundations.errors import EdupopError
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry
from edupop.stages import FOLDERS
from edupop.stages.companions.settings import RATIO_FILES, Keys, LongRangeSettings
from edupop.stages.harmonise.mapping import SCHOOL_FILES

TARGETS = FOLDERS["companions"]
UNESCO_FILES = (
    *(("school_systems", name) for name in SCHOOL_FILES),
    *(("enrolment_ratios", name) for names in RATIO_FILES for name in names),
)


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the targets' settings, with each list of areas turned into countries."""
    stages = [target for target in TARGETS if target in settings.targets]
    params: dict[str, Any] = {}
    if "enrolment" in stages:
        params["enrolment"] = _enrolment(settings, areas)
    if "long_range" in stages:
        params["long_range"] = _long_range(settings.long_range, areas)
    from_unesco = params.get("enrolment", {}).get("source") == "unesco"
    return Additions(stages, UNESCO_FILES if from_unesco else (), params=params)


def _enrolment(settings: Keys, areas: AreaNames) -> dict[str, Any]:
    chosen = settings.enrolment.model_dump(mode="json")
    if chosen["source"] == "auto":  # an edition on the bundled extract downloads nothing
        chosen["source"] = "attainment" if settings.wpp.layout == "extract" else "unesco"
    for key in ("school_ages", "ratios"):
        for number, change in enumerate(chosen[key]):
            place = f"'enrolment.{key}.{number}'"
            change["areas"] = areas.members(change["areas"], place)
            for year in (x for x in change.get("targets", ()) if int(x) <= settings.base_year):
                raise EdupopError(
                    f"{place}: the target year {year} is not after the base year, "
                    f"{settings.base_year}. Give the base year's figure as 'ratio'."
                )
    return chosen


def _long_range(settings: LongRangeSettings, areas: AreaNames) -> dict[str, Any]:
    chosen = settings.model_dump(mode="json")
    for key in ("early_areas", "postponement_areas"):
        # A user's countries.csv may lack some of the default countries.
        is_default = getattr(settings, key) == getattr(LongRangeSettings(), key)
        excused = (EdupopError,) if is_default else ()
        members: set[str] = set()
        for name in chosen[key]:
            with suppress(*excused):
                members.update(areas.members([name], f"'long_range.{key}'"))
        chosen[key] = sorted(members)
    if not chosen["postponement_areas"]:
        raise EdupopError("Name some of this edition's areas in 'long_range.postponement_areas'.")
    return chosen
