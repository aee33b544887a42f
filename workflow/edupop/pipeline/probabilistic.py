"""What the probabilistic projections add to a build."""

from pathlib import Path

from edupop.pipeline.additions import Additions
from edupop.settings.groups import AreaNames
from edupop.settings.schema import Settings
from edupop.sources.registry import Registry


def additions(workdir: Path, settings: Settings, registry: Registry, areas: AreaNames) -> Additions:
    return Additions()
