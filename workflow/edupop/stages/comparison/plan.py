"""What the comparison with the published results adds to a build."""

from pathlib import Path

from edupop.foundations.area_names import AreaNames
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.foundations.geography import load_geography
from edupop.pipeline.catalog import PRINTED_PERIODS, Additions
from edupop.pipeline.source_files import Registry
from edupop.stages.comparison.published import SCHOOLING_FILES, SHARE_FILES, TOTALS_FILE
from edupop.stages.harmonise.mapping import POOLED, RANKED
from edupop.stages.indicators.settings import Keys

COMPARISON_FILES = (
    ("kc2013", "table8_tfr_by_education.csv"),
    ("kc2013", "table9_survival_60_64.csv"),
    ("wic_published", "population.csv"),
    ("wic_published", "education.csv"),
    ("wic2013_totals", TOTALS_FILE),
    *(("wic2013_attainment", x) for x in (*SHARE_FILES, *SCHOOLING_FILES)),
)


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Ask for the comparison wherever the edition has the inputs of the published projection."""
    reproduces_report = (
        (settings.wpp.source, settings.base_year) == ("wpp2010", 2010)
        and bool({RANKED, POOLED} & {*settings.education_sources})
        and not settings.models.chosen()
        and settings.geography == "kc2013"
        and load_geography(workdir) == load_geography(PROJECT)
    )
    if "comparison" in settings.targets and settings.base_year != PRINTED_PERIODS[0]:
        raise EdupopError(
            f"The target 'comparison' needs the published run's base year, {PRINTED_PERIODS[0]}, "
            f"and this edition's is {settings.base_year}. Leave the target out."
        )
    if "comparison" in settings.targets and settings.geography != "kc2013":
        raise EdupopError("The target 'comparison' needs 'geography: kc2013'. Leave it out.")
    if reproduces_report or "comparison" in settings.targets:
        return Additions(["comparison"], COMPARISON_FILES)
    return Additions()
