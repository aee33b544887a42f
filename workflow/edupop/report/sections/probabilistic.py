"""The report's sections on the probabilistic projection."""

from collections.abc import Iterator

from edupop.report.blocks import Section
from edupop.report.build import Build


def sections(build: Build) -> Iterator[Section]:
    yield from ()
