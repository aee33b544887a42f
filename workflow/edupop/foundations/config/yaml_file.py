"""Reading a YAML file, and checking it against a schema with errors that name file and key."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError

from edupop.foundations.config.folders import PROJECT
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.text import MEGABYTE, read_text

FORMAT_VERSION = 1
SIZE_LIMIT = MEGABYTE
VALUE_LIMIT = 100_000  # aliases can make a small file expand without end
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
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    text = read_text(path, SIZE_LIMIT).replace("\xa0", " ")  # as text pasted from a web page has
    try:
        _check_nodes(path, yaml.compose(text, yaml.SafeLoader))
        content = yaml.load(text, loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise EdupopError(f"{path}, line {line}: not valid YAML: {error.problem}.") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise EdupopError(f"{path} is not valid YAML: {error}") from None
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


def _check_nodes(path: Path, root: yaml.Node | None) -> None:
    """Refuse a repeated key, of which YAML would silently keep the last."""
    pending = [root]
    for _ in range(VALUE_LIMIT):
        if not pending:
            return
        node = pending.pop()
        if isinstance(node, yaml.SequenceNode):
            pending += node.value
        elif isinstance(node, yaml.MappingNode):
            seen: set[str] = set()
            for key, value in node.value:
                place = f"{path}, line {key.start_mark.line + 1}"
                if not isinstance(key, yaml.ScalarNode):
                    raise EdupopError(f"{place}: a key must be plain text.")
                if key.value in seen:
                    raise EdupopError(f"{place}: the key {key.value!r} is given twice. Keep one.")
                seen.add(key.value)
                pending.append(value)
    raise EdupopError(f"{path} holds more than the limit of {VALUE_LIMIT:,} values.")


def load(path: Path, schema: type[Model]) -> Model:
    """Read a YAML file and validate it against `schema`."""
    return check(read_yaml(path), schema, lambda key: str(path))


def check(content: object, schema: type[Model], origin: Callable[[Key], str]) -> Model:
    """Validate `content` against `schema`. `origin` names the file that a key came from."""
    try:
        return schema.model_validate(content)
    except ValidationError as error:
        # A mistyped key also leaves the right one missing, so it is the fault to name.
        fault = min(error.errors(), key=lambda fault: fault["type"] == "missing")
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
        cause = f"{name!r} is {fault['input']!r:.80}. {reason}."
        if fault["type"] == "float_parsing" and "," in str(fault["input"]):
            cause += " Write decimals with a point."
    raise EdupopError(f"{origin(key)}: {cause}")


def _keys_beside(schema: type[BaseModel], key: Key) -> list[str]:
    for part in key[:-1]:
        if part in schema.model_fields:
            schema = next(_schemas_in(schema.model_fields[str(part)].annotation), schema)
    return list(schema.model_fields)


def _schemas_in(annotation: Any) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _schemas_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Schema):
        yield annotation
