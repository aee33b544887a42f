"""PC-Axis and JSON-stat files, which hold one figure for each combination of labels: a cube.

pyaxis and pyjstat are given text that has already been read, never a path or an address.
"""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from edupop.foundations.errors import EdupopError, some
from edupop.foundations.files.grid import (
    CELL_LIMIT,
    CellGrid,
    StoredNumber,
    cell_text,
    collect_rows,
    fold,
)

_PX_START = re.compile(r'\s*[A-Z][A-Z-]+(\[[\w-]+\])? ?= ?("|\d+;)')
_PX_DATA = re.compile(r"(?:^|;)[ \t]*DATA\s*=", re.MULTILINE)
_PX_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Dimension:
    """A cube's variable. Its name and its labels may each be spelled in several ways."""

    names: Sequence[str]
    spellings: Sequence[Sequence[str]]  # the labels in each language, then any codes
    has_codes: bool


@dataclass(frozen=True)
class Cube:
    path: Path
    dimensions: Sequence[Dimension]
    figures: Sequence[str]  # the last dimension runs fastest
    signs: Mapping[int, str]  # what the file shows, by position, where `figures` has 0 or '..'

    def grid(
        self,
        labels: Sequence[Sequence[str]],
        columns: Mapping[int, str],
        value: str,
        signs: Collection[str],
    ) -> CellGrid:
        """Lay the cube out as a table, with these `labels` for each dimension.

        `columns` names the dimensions that go down the side. The others become headings, and if
        there are none the figures stand under `value`. Those of the file's signs that are among
        `signs` are shown in place of their figures.
        """
        figures, shown = list(self.figures), set(map(fold, signs))
        for position, sign in self.signs.items():
            if fold(sign) in shown:
                figures[position] = sign
        # A lone number, such as the year, says nothing as a heading and would pass for a figure.
        across = [
            n for n, x in enumerate(labels) if n not in columns and (x[1:] or not x[0].isdigit())
        ]

        def combinations(axes: Collection[int]) -> Iterator[tuple[int, list[str]]]:
            strides = [prod(map(len, labels[axis + 1 :])) for axis in axes]
            for chosen in product(*(enumerate(labels[axis]) for axis in axes)):
                offset = sum(n * stride for (n, _), stride in zip(chosen, strides, strict=True))
                yield offset, [label for _, label in chosen]

        def records() -> Iterator[list[str]]:
            headings = list(combinations(across))
            for depth in range(len(across) - 1):
                yield [""] * len(columns) + [texts[depth] for _, texts in headings]
            yield [*columns.values(), *(texts[-1] if texts else value for _, texts in headings)]
            for start, stub in combinations(columns):
                yield stub + [figures[start + offset] for offset, _ in headings]

        return CellGrid(self.path, "", collect_rows(self.path, records()))


def is_json(text: str) -> bool:
    """Return whether text opens as a JSON object does."""
    return "".join(text[:1000].split()).startswith('{"')


def is_pc_axis(text: str) -> bool:
    """Return whether text opens with a keyword of PC-Axis."""
    return _PX_START.match(text[:1000]) is not None


def parse_json_stat(path: Path, text: str) -> Cube:
    """Return the one dataset, of version 1 or 2, in the text of `path`. null becomes '..'."""
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise EdupopError(f"{path} is not valid JSON: {error}. It may be cut short.") from None
    # Version 1 bundles datasets under names of their own.
    bundle = content if isinstance(content, dict) and "dimension" not in content else {"": content}
    names = [name for name, x in bundle.items() if isinstance(x, dict) and "dimension" in x]
    if len(names) != 1:
        raise EdupopError(
            f"{path} must hold one JSON-stat dataset. Found: {some(names) or 'none'}."
        )
    try:
        return _json_cube(path, bundle[names[0]])
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise EdupopError(
            f"{path} is not a JSON-stat dataset: 'id', 'dimension' and 'value' are incomplete "
            f"or do not fit each other ({error!s:.80})."
        ) from None


def _json_cube(path: Path, dataset: dict[str, Any]) -> Cube:
    from pyjstat import pyjstat  # slow to import

    described, dimensions = dataset["dimension"], []
    for name in dataset.get("id") or described["id"]:
        labels = described[name]["category"].get("label", {})
        described[name]["category"].setdefault("index", list(labels))
        codes = pyjstat.get_dim_index(dataset, name)["id"].tolist()
        spellings = [[str(labels.get(x, x)).strip() for x in codes], list(map(str, codes))]
        names = [str(described[name].get("label") or name), str(name)]
        dimensions.append(Dimension(names, spellings, has_codes=True))
    lengths = [len(x.spellings[0]) for x in dimensions]
    if (stated := [*map(int, dataset.get("size") or described.get("size", lengths))]) != lengths:
        raise ValueError(f"'size' is {stated}, but the labels number {lengths}")
    size = _size(path, dimensions)
    values = pyjstat.get_values(dataset | {"size": lengths})
    _require_count(path, len(values), size)
    status = dataset.get("status") or {}
    if not isinstance(status, dict):  # a list with one for each figure, or one for all
        listed = status if isinstance(status, list) else [status]
        status = {str(n): listed[n % len(listed)] for n in range(size)}
    signs = {n: str(status[str(n)]) for n, x in enumerate(values) if x is None and str(n) in status}
    return Cube(path, dimensions, [".." if x is None else cell_text(x) for x in values], signs)


def parse_pc_axis(path: Path, text: str) -> Cube:
    """Return the cube in the text of `path`. A dash is zero, and other signs stay as they are."""
    # pyaxis.parse is not used: it rewrites signs, prints to standard output and configures logging.
    from pyaxis.metadata_processing import metadata_extract, metadata_split_to_dict

    if not (data := _PX_DATA.search(text)):
        raise EdupopError(f"{path} has no keyword DATA. It may be cut short.")
    header = re.sub(r'"[ \t]*\n\s*"', "", text[: data.start() + 1])  # joins texts cut into lines
    try:
        entries, _ = metadata_extract(header.replace("DATA=", "DATA =") + "DATA=")
        keywords = metadata_split_to_dict(filter(None, entries))
    except (ValueError, TypeError):
        raise EdupopError(f'{path}: an entry above DATA is not like KEYWORD="text";') from None
    dimensions = list(_px_dimensions(path, keywords))
    size, body = _size(path, dimensions), text[data.end() :]
    cells = [cell.strip('" ') for cell in re.findall(r'"[^"]*"|[^\s,;"]+', body)]
    if keyed := [x for x in dimensions if f"KEYS({x.names[0]})" in keywords]:
        if ";" not in body:  # rows may be left out, so their number proves nothing
            raise EdupopError(f"{path}: DATA does not end in a semicolon. It may be cut short.")
        cells = _px_by_keys(path, cells, keyed, size)
    _require_count(path, len(cells), size)
    signs = {n: cell for n, cell in enumerate(cells) if cell == "-"}
    texts = ("0" if cell == "-" else cell for cell in cells)
    figures = [StoredNumber(x) if _PX_NUMBER.fullmatch(x) else x for x in texts]
    return Cube(path, dimensions, figures, signs)


def _px_dimensions(path: Path, keywords: Mapping[str, Sequence[str]]) -> Iterator[Dimension]:
    languages = ["", *(f"[{x}]" for x in keywords.get("LANGUAGES", ())[:50])]
    variables = {
        x: [*keywords.get(f"STUB{x}", ()), *keywords.get(f"HEADING{x}", ())] for x in languages
    }
    for n, name in enumerate(variables[""]):
        if not (labels := keywords.get(f"VALUES({name})")):
            raise EdupopError(f"{path} has no VALUES for the variable {name!r}.")
        names = {language: x[n] for language, x in variables.items() if n < len(x)}
        keys = [*(f"VALUES{language}({x})" for language, x in names.items()), f"CODES({name})"]
        keys = [key for key in keys if len(keywords.get(key, ())) == len(labels)]
        has_codes = keys[-1].startswith("CODES")
        yield Dimension(list(names.values()), [keywords[key] for key in keys], has_codes)


def _px_by_keys(path: Path, cells: list[str], keyed: Sequence[Dimension], size: int) -> list[str]:
    """Return the figures of rows that each open with their labels. A row left out holds zeros."""
    width = size // prod(len(x.spellings[0]) for x in keyed)
    positions = [{y: n for texts in x.spellings for n, y in enumerate(texts)} for x in keyed]
    figures, seen = ["0"] * size, set()
    for start in range(0, len(cells), len(keyed) + width):
        row, index = cells[start : start + len(keyed) + width], 0
        _require_count(path, len(row) - len(keyed), width)
        for key, dimension, known in zip(row, keyed, positions, strict=False):
            if key not in known:
                raise EdupopError(f"{path}, DATA: {key!r} is no value of {dimension.names[0]!r}.")
            index = index * len(dimension.spellings[0]) + known[key]
        if index in seen:
            raise EdupopError(f"{path}, DATA: {', '.join(row[: len(keyed)])} is there twice.")
        seen.add(index)
        figures[index * width : (index + 1) * width] = row[len(keyed) :]
    return figures


def _size(path: Path, dimensions: Sequence[Dimension]) -> int:
    """Return the number of figures in a cube with these dimensions. Refuse too many."""
    size = prod(len(x.spellings[0]) for x in dimensions)
    if not (0 < len(dimensions) <= 100 and 0 < size <= CELL_LIMIT):
        raise EdupopError(
            f"{path}: the table is empty, or over the limit of {CELL_LIMIT:,} cells. "
            "Save only the part you need."
        )
    return size


def _require_count(path: Path, found: int, size: int) -> None:
    if found != size:
        raise EdupopError(
            f"{path} has {found:,} figures for {size:,} combinations of labels. "
            "It may be cut short."
        )
