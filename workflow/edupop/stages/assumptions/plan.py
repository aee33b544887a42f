"""What the assumptions add to a build."""

from pathlib import Path

from edupop.foundations.geography.groups import AreaNames
from edupop.pipeline.additions import Additions
from edupop.pipeline.inputs.registry import Registry
from edupop.stages.assumptions.settings import Keys


def additions(workdir: Path, settings: Keys, registry: Registry, areas: AreaNames) -> Additions:
    """Return the user's files of expert judgments and of DHS differentials."""
    experts = [registry.key_of(x) for x in filter(None, [settings.models.expert_judgments])]
    surveys = [registry.key_of(name) for name in settings.fertility.dhs_differentials]
    params = {"experts": [name for _, name in experts], "surveys": [name for _, name in surveys]}
    return Additions(
        files=experts + surveys, params=params | {"high_hiv": areas.groups["high_hiv"]}
    )
