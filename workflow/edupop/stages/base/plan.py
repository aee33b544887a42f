"""What the base year adds to a build."""

from pathlib import Path

from edupop.foundations.area_names import AreaNames
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry
from edupop.stages.base.settings import load_parameters
from edupop.stages.harmonise.mapping import BUILT_IN, ESTIMATES
from edupop.stages.harmonise.settings import Keys


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the estimator's parameters, and the committed estimates for their standard errors."""
    files = BUILT_IN[ESTIMATES].files if ESTIMATES in settings.sources_in_use else ()
    params = {"parameters": load_parameters(workdir).model_dump(mode="json")}
    return Additions(files=[registry.key_of(file) for file in files], params=params)
