"""Reading a YAML file, and checking it against a schema with errors that name file and key."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.config.yaml_text import parse_yaml
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.text import MEGABYTE, read_text

FORMAT_VERSION = 1
SIZE_LIMIT = MEGABYTE
NAME_RULE = "a name has up to 64 letters, digits, '_', '.' and '-'."

Key = Sequence[str | int]


class Schema(BaseModel):
    """The base of every config file's model: frozen, with no unknown keys and no NaN."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


Model = TypeVar("Model", bound=Schema)


def is_name(text: str) -> bool:
    """Return whether `text` is safe as the name of a source or scenario, and so of a file."""
    return re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,63}", text, re.IGNORECASE | re.ASCII) is not None


def named_files(workdir: Path, folder: str) -> dict[str, Path]:
    """Return the YAML files in config/<folder> by lower-case name. A work folder's own win."""
    return {
        path.stem.lower(): path
        for root in (PROJECT, workdir)
        for suffix in ("yml", "yaml")
        for path in sorted((root / "config" / folder).glob(f"*.{suffix}"))
    }


def read_yaml(path: Path) -> dict[str, Any]:
    """Return a YAML file's keys and values, without its `format_version`."""
    text = read_text(path, SIZE_LIMIT).replace("\xa0", " ")  # as text pasted from a web page has
    content = parse_yaml(text, str(path))
    if content is None:
        return {}
    if not isinstance(content, dict):
        raise EdupopError(f"{path} must hold 'key: value' lines.")
    return without_version(content, str(path))


def without_version(content: Mapping[str, Any], origin: str) -> dict[str, Any]:
    """Return the content without `format_version`. Refuse any version but the current one."""
    content = dict(content)
    version = content.pop("format_version", FORMAT_VERSION)
    if str(version) != str(FORMAT_VERSION):
        raise EdupopError(
            f"{origin} has format_version {version}, and this edupop reads {FORMAT_VERSION}. "
            "Upgrade edupop."
        )
    return content


def load(path: Path, schema: type[Model]) -> Model:
    """Read a YAML file and validate it against `schema`."""
    return check(read_yaml(path), schema, lambda key: str(path))


def check(content: object, schema: type[Model], origin: Callable[[Key], str]) -> Model:
    """Validate `content` against `schema`. `origin` names the file that a key came from."""
    try:
        return schema.model_validate(content)
    except ValidationError as error:
        # A mistyped key also leaves the right one missing, so it is the fault to name.
        fault = min(error.errors(include_url=False), key=lambda fault: fault["type"] == "missing")
    key = fault["loc"]
    name = ".".join(str(part) for part in key)
    if fault["type"] in ("extra_forbidden", "invalid_key"):
        cause = f"unknown key {name!r}. {suggest(str(key[-1]), _keys_beside(schema, key))}"
    elif fault["type"] == "missing":
        cause = f"{name!r} is missing."
    elif fault["type"] == "model_type":
        cause = f"{name!r} must hold 'key: value' lines, but is {fault['input']!r:.80}."
    else:
        reason = fault["msg"].removeprefix("Value error, ")
        reason = "Give a number" if fault["type"] == "float_parsing" else reason
        cause = f"{name!r} is {fault['input']!r:.80}. {reason}."
        if fault["type"] == "float_parsing" and "," in str(fault["input"]):
            cause += " Write decimals with a point."
        if isinstance(fault["input"], str) and re.match(r"\w+:[\w.+-]+( |$)", fault["input"]):
            cause += " A colon needs a space after it."
    raise EdupopError(f"{origin(key)}: {cause}")


def _keys_beside(schema: type[BaseModel], key: Key) -> list[str]:
    for part in key[:-1]:
        if part in schema.model_fields:
            schema = next(_schemas_in(schema.model_fields[str(part)].annotation), schema)
    return [field.alias or name for name, field in schema.model_fields.items()]


def _schemas_in(annotation: Any) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _schemas_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Schema):
        yield annotation
