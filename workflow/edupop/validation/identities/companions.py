"""What the tables of the companion analyses must obey."""

from collections.abc import Callable, Iterator

from edupop.validation.identities.checks import Tables
from edupop.validation.suite import Suite

STAGES: dict[str, Callable[[Tables], Iterator[Suite]]] = {}
