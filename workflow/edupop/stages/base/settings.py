"""The settings of the base year. config/defaults.yaml explains each key."""

from edupop.foundations.demography.settings import MortalitySettings
from edupop.pipeline.settings import CommonKeys


class Keys(CommonKeys):
    """The keys of an edition's settings that this stage reads."""

    mortality: MortalitySettings
