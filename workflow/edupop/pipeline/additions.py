"""What a product that follows the projections adds to a build's plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Additions:
    stages: Sequence[str] = ()  # each has tables and a gate
    files: Sequence[tuple[str, str]] = ()  # source files, by their keys in the registry
    products: Sequence[str] = ()  # files to publish that are not tables, as paths in the edition
    params: Mapping[str, Any] = field(default_factory=dict)  # checked values for its rules
