"""config/isced/: what a source's own labels mean in the six categories."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from edupop.foundations.config.folders import config_file
from edupop.foundations.config.values import OneOrMany
from edupop.foundations.config.yaml_file import Schema, load
from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import suggest


def _category(name: str) -> str:
    if name.lower() not in EDUCATION:
        raise ValueError(f"That is no category. {suggest(name, EDUCATION)}".rstrip("."))
    return name.lower()


Categories = Annotated[
    tuple[Annotated[str, AfterValidator(_category)], ...], OneOrMany, Field(min_length=1)
]


class IscedMapping(Schema):
    categories: dict[str, Categories]
    ignored: tuple[str, ...] = ()


def load_mapping(workdir: Path, source: str) -> IscedMapping:
    """Read config/isced/<source>.yaml for a built-in source, which has labels and no layout."""
    return load(config_file(workdir, f"isced/{source}.yaml"), IscedMapping)
