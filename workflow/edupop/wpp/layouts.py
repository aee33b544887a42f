"""The files of each layout in which a WPP revision can come."""

from pathlib import Path

from edupop.settings.schema import Settings
from edupop.sources.registry import Registry

FILES = {
    "r_package": (
        "popF.txt",
        "popM.txt",
        "mxF.txt",
        "mxM.txt",
        "e0F.txt",
        "e0M.txt",
        "e0Fproj.txt",
        "e0Mproj.txt",
        "tfr.txt",
        "tfrprojMed.txt",
        "percentASFR.txt",
        "sexRatio.txt",
    ),
    "extract": (
        "wpp2024_population.csv",
        "wpp2024_death_rates.csv",
        "wpp2022_population_thousands.csv",
        "wpp2022_fertility_per_thousand.csv",
    ),
}


def wpp_files(workdir: Path, settings: Settings, registry: Registry) -> list[tuple[str, str]]:
    """The registry's keys of the UN's files that an edition reads."""
    return [(settings.wpp.source, name) for name in FILES[settings.wpp.layout]]
