"""What the tables of indicators, exports and the report must obey."""

from collections.abc import Callable, Iterator

from edupop.validation.identities.checks import Tables
from edupop.validation.suite import Suite

STAGES: dict[str, Callable[[Tables], Iterator[Suite]]] = {}


def scenario_suites(t: Tables, scenario: str) -> Iterator[Suite]:
    yield from ()
