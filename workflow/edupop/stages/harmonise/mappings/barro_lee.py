"""The mapping of Barro and Lee's files by five-year age group."""

from typing import ClassVar

from edupop.stages.harmonise.mappings.coded import CodedMapping
from edupop.stages.harmonise.mappings.source import Kind


class BarroLeeMapping(CodedMapping):
    layout: str = "barro_lee"
    kind: Kind = "reconstruction"

    # lp, ls and lh count all who reached a level; lpc, lsc and lhc those who completed it.
    DEFAULTS: ClassVar = {
        "lu": ("no_education",),
        "lp-lpc": ("incomplete_primary",),
        "lpc": ("primary",),
        "ls-lsc": ("primary", "lower_secondary"),
        "lsc": ("upper_secondary",),
        "lh-lhc": ("upper_secondary", "post_secondary"),
        "lhc": ("post_secondary",),
    }
