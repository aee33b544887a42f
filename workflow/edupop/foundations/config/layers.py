"""Settings in layers, of which a later one overrides an earlier one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from edupop.foundations.config.yaml_file import Key

DEFAULT_EDITION = "bundled"


@dataclass(frozen=True)
class Layer:
    """Some settings, and where they were written."""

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
    """Return the origin of the last layer that sets the most of `key`."""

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
