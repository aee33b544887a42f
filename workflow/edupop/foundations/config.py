"""Config files: reading YAML, checking it against a schema, and merging layers of settings.

YAML 1.1 takes 040 for 32, NO for false and 2030:1.8 for a time. Here all three are text, and the
schema of each key converts the text if it wants a number or a truth value.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Annotated, Any, TypeVar, get_args

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.text import MEGABYTE, read_text
from edupop.foundations.folders import PROJECT

FORMAT_VERSION = 1
SIZE_LIMIT = MEGABYTE
VALUE_LIMIT = 200_000  # keys and values with aliases written out. Every 20 characters add one.
DEPTH_LIMIT = 50
NAME_RULE = "a name has up to 64 letters, digits, '_', '.' and '-'."
DEFAULT_EDITION = "bundled"

Key = Sequence[str | int]  # the path from the top of a file to one value


class _Decimal(float):
    """A decimal that keeps its spelling, so that the code 1.10 does not become 1.1."""

    text: str

    def __str__(self) -> str:
        return self.text


def _decimal(text: str) -> float:
    number = _Decimal(text.replace(".", "") if text[-1:].isalpha() else text)  # .inf is inf
    number.text = text
    return float(number) if repr(number) == text else number


class _Loader(yaml.CBaseLoader):
    """libyaml's loader, for which every scalar is text unless `_convert_scalars` names it."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        """Return a mapping over those that its `<<` names. Refuse a repeated or mistyped key."""
        found, seen, previous = dict[Any, Any](), set[str](), ""
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise _fault(key, "a key must be plain text.")
            if node.flow_style and value.tag.endswith(":null") and not value.value:
                _refuse_typing_slip(key, previous)
            if key.value in seen:
                raise _fault(key, f"the key {key.value!r:.80} is given twice. Keep one.")
            seen.add(key.value)
            name = key.value if key.tag.endswith(":float") else self.construct_object(key)
            found[name], previous = self.construct_object(value), value.value
        merged = found.pop("<<", [])
        merged = merged if isinstance(merged, list) else [merged]
        if not all(isinstance(each, dict) for each in merged):
            raise _fault(node, "<< must name 'key: value' lines.")
        return {key: x for each in reversed(merged) for key, x in each.items()} | found


def _convert_scalars(kind: str, pattern: str, convert: Callable[[str], Any]) -> None:
    """Have the loader convert each unquoted scalar that fits a pattern."""
    tag = f"tag:yaml.org,2002:{kind}"
    _Loader.add_implicit_resolver(tag, re.compile(f"(?:{pattern})$"), None)
    _Loader.add_constructor(tag, lambda _, node: convert(str(node.value)))


# These spellings are not text, since some values pass through no schema, as an expectation's do.
_convert_scalars("null", "~|null|Null|NULL|", lambda text: None)
_convert_scalars("bool", "(?i:true|false)", lambda text: yaml.SafeLoader.bool_values[text.lower()])
_convert_scalars("int", "0|-?[1-9][0-9]{0,17}", int)
_DECIMAL = r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+|[1-9](?=e-))([eE][-+][0-9]+)?|\.(?i:inf|nan))"
_convert_scalars("float", _DECIMAL, _decimal)


def _fault(at: Any, cause: str) -> EdupopError:
    return EdupopError(f"line {at.start_mark.line + 1}: {cause}")


def _refuse_typing_slip(key: yaml.ScalarNode, previous: object) -> None:
    """Refuse a key without a value between braces, as {a: 1,8} and {a:1} have."""
    if str(previous)[-1:].isdecimal() and re.fullmatch(r"\d+(\.\d+)?", key.value):
        raise _fault(
            key,
            f"the comma in {previous:.40},{key.value:.40} ends the value. Write decimals with a "
            "point, and thousands without a mark.",
        )
    if ":" in key.value:
        raise _fault(key, f"{key.value!r:.80} needs a space after the colon.")


def _require_within_limits(text: str) -> None:
    """Refuse deep nesting, which overflows libyaml's stack, and aliases that expand without end."""
    total, anchors, unclosed = 0, dict[str | None, int](), list[tuple[str | None, int]]()
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.ScalarEvent):
            anchors[event.anchor] = 1 + len(event.value) // 20
            total += anchors[event.anchor]
        elif isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((event.anchor, total))
            total += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = unclosed.pop()
            anchors[anchor] = total - start
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise _fault(event, f"not valid YAML: *{event.anchor:.80} is not defined.")
            total += anchors[event.anchor]
        if total > VALUE_LIMIT:
            raise _fault(event, f"the file holds more than the limit of {VALUE_LIMIT:,} values.")
        if len(unclosed) > DEPTH_LIMIT:
            raise _fault(event, f"values are nested deeper than the limit of {DEPTH_LIMIT}.")


def read_yaml(path: Path) -> dict[str, Any]:
    """Return a YAML file's keys and values, without its `format_version`."""
    text = read_text(path, SIZE_LIMIT).replace("\xa0", " ")  # as text pasted from a web page has
    try:
        _require_within_limits(text)
        content = yaml.load(text, _Loader)
    except EdupopError as error:
        raise EdupopError(f"{path}, {error}") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        cause = ", ".join(filter(None, (error.context, error.problem)))
        raise EdupopError(f"{path}, line {line}: not valid YAML: {cause}.") from None
    except (yaml.YAMLError, ValueError, KeyError) as error:  # the last two: a tag such as !!int
        raise EdupopError(f"{path} is not valid YAML: {error!s:.200}") from None
    if not isinstance(content, dict | None):
        raise EdupopError(f"{path} must hold 'key: value' lines.")
    return without_version(content or {}, str(path))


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


class Schema(BaseModel):
    """The base of every config file's model: frozen, with no unknown keys and no NaN."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


Model = TypeVar("Model", bound=Schema)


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
    """Return the keys that the schema allows in the section that holds `key`."""
    for part in key[:-1]:
        if part in schema.model_fields:
            schema = next(_schemas_in(schema.model_fields[str(part)].annotation), schema)
    return [field.alias or name for name, field in schema.model_fields.items()]


def _schemas_in(annotation: Any) -> Iterator[type[BaseModel]]:
    for argument in get_args(annotation):
        yield from _schemas_in(argument)
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Schema):
        yield annotation


@dataclass(frozen=True)
class Layer:
    """Some settings, and where they were written. A later layer overrides an earlier one."""

    origin: str
    content: Mapping[str, Any]


def merge(base: Mapping[str, Any], change: Mapping[str, Any]) -> dict[str, Any]:
    """Return `base` with the keys of `change` on top, section by section."""
    merged = dict(base)
    for key, value in change.items():
        # A section whose lines are all commented out reads as None, and changes nothing.
        if isinstance(base.get(key), Mapping) and (value is None or isinstance(value, Mapping)):
            merged[key] = merge(base[key], value or {})
        else:
            merged[key] = value
    return merged


def origin(layers: Sequence[Layer], key: Key) -> str:
    """Return the origin of the last layer that sets `key`, or else its nearest section."""

    def depth(layer: Layer) -> int:
        content: Any = layer.content
        for count, part in enumerate(key):
            if not isinstance(content, Mapping) or part not in content:
                return count
            content = content[part]
        return len(key)

    return max(reversed(layers), key=depth).origin


def edition_name(changes: Sequence[Layer]) -> str:
    """Return the edition that the last layer with an `edition` key names, or the default."""
    names = [layer.content["edition"] for layer in changes if "edition" in layer.content]
    return str(names[-1]) if names else DEFAULT_EDITION


def _not_yes_or_no(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("Give a number")
    return value


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float | Mapping) else value or []


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _one_per_level(values: tuple[float, ...]) -> tuple[float, ...]:
    if len(values) != len(EDUCATION):
        raise ValueError("Give six numbers with decimal points, no_education to post_secondary")
    return values


def _timing(rows: tuple[tuple[float, ...], ...]) -> tuple[tuple[float, ...], ...]:
    if len(rows) != 3 or any(len(row) != len(EDUCATION) - 1 for row in rows):
        raise ValueError("Give three rows (15-19, 20-24, 25-29) of five numbers")
    if any(list(by_age) != sorted(by_age) for by_age in zip(*rows, strict=True)):
        raise ValueError("No number may fall from one age to the next")
    return rows


def _checksum(text: str) -> str:
    if text != "unchecked" and (len(text) != 64 or text.strip("0123456789abcdef")):
        raise ValueError("Give a SHA-256 of 64 hexadecimal digits, or 'unchecked'")
    return text


def _inside(text: str) -> str:
    path = PurePosixPath(text)
    if path.is_absolute() or ".." in path.parts or "\\" in text:
        raise ValueError("Give a relative path with forward slashes and no '..'")
    return text


# The kinds of value that several schemas share.
RelativePath = Annotated[str, AfterValidator(_inside)]
Number = Annotated[float, BeforeValidator(_not_yes_or_no)]
Fraction = Annotated[Number, Field(ge=0, le=1)]
Ratio = Annotated[Number, Field(ge=0.1, le=10)]
Shift = Annotated[Number, Field(ge=-2, le=2)]
Years = Annotated[Number, Field(ge=0, le=15)]
Year = Annotated[int, Field(gt=2010, le=2100, multiple_of=5)]
Checksum = Annotated[str, BeforeValidator(_lower), AfterValidator(_checksum)]
ByLevel = AfterValidator(_one_per_level)
AnyCase = BeforeValidator(_lower)
OneOrMany = BeforeValidator(_as_list)
Timing = Annotated[tuple[tuple[Fraction, ...], ...], AfterValidator(_timing)]
Names = Annotated[tuple[Annotated[str, AnyCase], ...], OneOrMany]
