"""What a source's labels or codes mean: the layout's defaults, and the mapping's own."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError, some
from edupop.stages.harmonise.mappings.source import CodedMapping
from edupop.stages.harmonise.readers.context import Context

Levels = tuple[str, ...]


def fold_code(text: str) -> str:
    """Return a label in lower case with plain punctuation, or a code without leading zeros."""
    text = " ".join(re.sub("[\u2010-\u2015]", "-", text).replace("\u2019", "'").casefold().split())
    return text.lstrip("0") or "0" if text.isdigit() else text


def in_order(levels: Collection[str]) -> Levels:
    """Return the levels from lowest to highest, each once."""
    return tuple(level for level in EDUCATION if level in levels)


@dataclass(frozen=True)
class Codebook:
    known: dict[str, Levels]  # by folded code; no levels if the code is ignored
    mapping_file: str

    @classmethod
    def of(cls, mapping: CodedMapping, context: Context) -> "Codebook":
        """Return the layout's default codes, with the mapping's own on top."""
        ignored = dict.fromkeys(mapping.ignored, ())
        layers = (mapping.default_categories, mapping.categories, ignored)
        known = {fold_code(code): in_order(x) for layer in layers for code, x in layer.items()}
        return cls(known, context.mapping_file)

    def __contains__(self, code: str) -> bool:
        return fold_code(code) in self.known

    def levels(self, code: str, place: str) -> Levels:
        """Return a code's levels, or none if it is ignored. Refuse a code that is not mapped."""
        if code not in self:
            raise EdupopError(
                f"{place}: {code!r} is not mapped to a level of education. "
                f"List it under 'categories' or 'ignored' in {self.mapping_file}."
            )
        return self.known[fold_code(code)]


def is_stated(levels: Levels) -> bool:
    """Return whether a label says anything of education, which one of all six levels does not."""
    return len(set(levels)) < len(EDUCATION)


def require_every_level(labels: Iterable[Levels], origin: str, remedy: str = "") -> None:
    """Refuse a mapping whose labels leave a level of education uncovered."""
    if absent := uncovered(labels):
        raise EdupopError(f"{origin}: no label in 'categories' covers {some(absent)}.{remedy}")


def uncovered(stated: Iterable[Levels]) -> Levels:
    """Return the levels that no label covers, "not stated" aside."""
    covered = {level for levels in stated if is_stated(levels) for level in levels}
    return tuple(level for level in EDUCATION if level not in covered)
