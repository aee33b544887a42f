"""What the assumptions add to a build."""

from pathlib import Path

from edupop.foundations.area_names import AreaNames
from edupop.pipeline.catalog import Additions
from edupop.pipeline.source_files import Registry
from edupop.stages.assumptions.settings import Keys, load_step_down


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the user's files of expert judgments and DHS differentials, and the step down."""
    experts = [registry.key_of(x) for x in filter(None, [settings.models.expert_judgments])]
    surveys = [registry.key_of(name) for name in settings.fertility.dhs_differentials]
    params = {"experts": [name for _, name in experts], "surveys": [name for _, name in surveys]}
    steps_down = settings.models.migration == "table6" and settings.migration.flows == "inferred"
    step_down = load_step_down(workdir, areas).model_dump() if steps_down else None
    further = {"high_hiv": areas.groups["high_hiv"], "step_down": step_down}
    return Additions(files=experts + surveys, params=params | further)
