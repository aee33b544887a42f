"""The building blocks of a section, and the names and colours that they show for a key.

Each block turns itself into the data that the page draws. A frame may have more columns than a
chart takes. With a column `area` (iso3, a region or a group), a block shows the rows of the area
that the reader has chosen, or says that there are none. The unit "share" is shown in per cent.
"""

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from edupop.stages.indicators.definitions import LEVEL_NAMES

SCENARIO_NAMES = {
    "cen": "Constant enrolment numbers",
    "cer": "Constant enrolment rates",
    "cubic_trend": "Education trend of 2008",
    "fast_track": "Fast-track education",
    "milestone_fast_track": "Fast-track education of 2008",
    "rise_of_the_east": "Rise of the East",
    "ssp1": "SSP1 Sustainability",
    "ssp2": "SSP2 Middle of the road",
    "ssp3": "SSP3 Regional rivalry",
    "ssp4": "SSP4 Inequality",
    "ssp5": "SSP5 Fossil-fuelled development",
}
SOURCE_NAMES = {
    "barro_lee": "Barro and Lee",
    "barro_lee3": "Barro and Lee, version 3",
    "bundled_extract": "The bundled UN extract",
    "dhs_attainment": "Demographic and Health Surveys",
    "edupop_estimates": "edupop's committed estimates",
    "eurostat_lfs": "EU Labour Force Survey",
    "kc2013_table7": "KC et al. (2013), Table 7",
    "neighbours": "Other countries",
    "pooled": "All sources, pooled",
    "table7_barro_lee": "Table 7, with Barro and Lee's pattern",
    "uis": "UNESCO",
    "wic2018": "Wittgenstein Centre (2018)",
}
_NAMES = {**LEVEL_NAMES, **SCENARIO_NAMES, "edupop": "edupop"}
_INITIALS = ("tfr", "un", "wpp")
# The colours that differ most come first.
PALETTE = (
    *("#0b62a4", "#c2410c", "#0a7d5f", "#a8327f", "#b98600", "#5b4bc4", "#00788c", "#7a3e1d"),
    *("#c01d3e", "#4d7c0f", "#5f6b7a", "#7e22ce", "#1e3a8a", "#9a5b13", "#14532d", "#831843"),
    *("#2563eb", "#7f1d1d", "#3f6212", "#c026d3", "#155e75", "#57534e", "#4c1d95", "#db2777"),
    *("#6b6f1a", "#3b7a9e", "#a1553f", "#2f855a", "#7c5c9e", "#42210b"),
)
# These keep their colour in every edition.
_SCENARIO_COLOURS = {
    "medium": "#1c2430",
    **dict(zip(("ssp2", "ssp3", "ssp1", "ssp5", "ssp4"), PALETTE, strict=False)),
}
Data = dict[str, Any]
_Rows = NDArray[np.intp]  # positions in a frame
DIGITS = 5  # significant, in charts
# The tabs that hold sections, by their key in the page's address. They follow the explorer's own.
VIEWS = {
    "trust": "Sources and trust",
    "uncertainty": "Uncertainty",
    "analyses": "Analyses",
    "checks": "Checks",
}


@cache
def readable(key: Hashable) -> str:
    """Return the name of a scenario or level, or else a key as words. Prose stays as it is."""
    text = str(key)
    if text in _NAMES or " " in text:
        return _NAMES.get(text, text)
    text = " ".join(x.upper() if x in _INITIALS else x for x in text.split("_"))
    return text[:1].upper() + re.sub(r"(?<=\d)plus\b", "+", text[1:])


def source_name(key: str, is_synthetic: bool = False) -> str:
    """Return the name of a source of education. A key such as india2011 becomes India 2011."""
    words = re.sub(r"(?<=[a-z])(?=\d{4}$)", " ", readable(key))
    return SOURCE_NAMES.get(key, re.sub(r"^Usa\b", "USA", words)) + " (SYNTHETIC)" * is_synthetic


def scenario_colours(scenarios: Sequence[str]) -> list[str]:
    """Return a different colour for each scenario. PALETTE limits their number."""
    fixed = [_SCENARIO_COLOURS.get(name) for name in scenarios]
    free = (colour for colour in PALETTE if colour not in fixed)
    return [colour or next(free) for colour in fixed]


class Block(Protocol):
    def data(self) -> Data:
        """Return what assets/blocks.js needs to draw the block."""


@dataclass(frozen=True)
class Section:
    """A titled part of one of VIEWS."""

    title: str
    blocks: Sequence[Block]
    view: str = "analyses"

    def data(self) -> Data:
        """Return the title and each block's data."""
        return {"title": self.title, "view": self.view, "blocks": [x.data() for x in self.blocks]}


@dataclass(frozen=True)
class Text:
    """A paragraph, or one for each of some areas. Other areas then show nothing."""

    text: str | Mapping[str, str]
    warning: bool = False

    def data(self) -> Data:
        """Return the text, and whether it is a warning."""
        texts = [("", self.text)] if isinstance(self.text, str) else list(self.text.items())
        return {"kind": "text", "texts": texts, "warning": self.warning, "areas": []}


@dataclass(frozen=True)
class Facts:
    """A row of large figures. Each caption has a figure as text for some areas."""

    figures: Mapping[str, pd.Series]

    def data(self) -> Data:
        """Return each area's captions and figures."""
        areas: dict[str, list[tuple[str, str]]] = {}
        for caption, figures in self.figures.items():
            for area, figure in figures.items():
                areas.setdefault(area, []).append((caption, figure))
        return {"kind": "facts", "areas": list(areas.items()), "quiet": True}


@dataclass(frozen=True)
class Listing:
    """A table of the frame's columns. `formats` has patterns such as "{:.1%}", by column."""

    title: str
    frame: pd.DataFrame
    formats: Mapping[str, str] = field(default_factory=dict)
    note: str = ""
    wide: bool = False  # across the page, not half of it
    folded: bool = False  # until the reader opens it
    fallback: bool = True  # whether a line names it where the chosen area has no rows

    def data(self) -> Data:
        """Return the headings, and each area's rows as formatted text."""
        columns = [column for column in self.frame if column != "area"]
        cells = list(zip(*map(self._column, columns), strict=True))
        return _block("table", self, self.frame, lambda rows: [cells[row] for row in rows]) | {
            "columns": [readable(column) for column in columns],
            "numeric": [self.frame[column].dtype.kind in "iuf" for column in columns],
            "wide": self.wide,
            "folded": self.folded,
            "quiet": not self.fallback,
        }

    def _column(self, column: str) -> list[str]:
        values, usual = self.frame[column], "{}"
        if values.dtype.kind == "f":
            usual = "{:,.0f}" if values.abs().max() >= 1000 else "{:.2f}"
        codes, distinct = pd.factorize(values)  # which gives an empty cell the code -1
        texts = [*map(self.formats.get(column, usual).format, distinct.tolist()), ""]
        return [texts[code] for code in codes.tolist()]


@dataclass(frozen=True)
class Lines:
    """A line of `value` over the column `x`, for each label in the column `series` if it is there.

    Lines that are named after levels of education or scenarios take their colours.
    """

    title: str
    frame: pd.DataFrame
    unit: str = ""
    x: str = "year"
    series: str = "series"
    note: str = ""
    include: Sequence[float] = ()  # values that the axis must reach

    def data(self) -> Data:
        """Return each area's lines."""
        frame = self.frame.assign(**{self.series: self.frame.get(self.series, self.title)})
        lines = _wide(frame, self.x, self.series)
        axes = {"unit": self.unit, "x": readable(self.x), "include": self.include}
        return _block("lines", self, frame, lines) | axes


@dataclass(frozen=True)
class Fan:
    """Bands between the outer and inner pairs of `quantile`, and a line at 0.5, over `x`.

    Rows of `line`, with the columns area, `x` and value, add a dashed line named `line_name`.
    """

    title: str
    frame: pd.DataFrame
    unit: str = ""
    x: str = "year"
    note: str = ""
    line: pd.DataFrame | None = None
    line_name: str = "medium"

    def data(self) -> Data:
        """Return each area's lines: one for each quantile, and the dashed one."""
        frame = self.frame.sort_values("quantile", kind="stable").astype({"quantile": str})
        if self.line is not None:
            line = self.line
            if "area" in frame:
                line = line[line["area"].isin(frame["area"])]
            frame = pd.concat([frame, line.assign(quantile=self.line_name)])
        block = _block("fan", self, frame, _wide(frame, self.x, "quantile"))
        return block | {"unit": self.unit, "x": readable(self.x), "line": readable(self.line_name)}


@dataclass(frozen=True)
class Scatter:
    """Points with the columns x, y, iso3 and label. The chosen area's countries stand out."""

    title: str
    frame: pd.DataFrame
    x_label: str
    y_label: str
    unit: str = ""
    diagonal: bool = False
    note: str = ""

    def data(self) -> Data:
        """Return each area's points, without those that lack x or y."""
        frame = self.frame.dropna(subset=["x", "y"])

        def points(rows: _Rows) -> Data:
            labels = {key: frame[key].iloc[rows].astype(str).tolist() for key in ("iso3", "label")}
            return labels | {key: _rounded(frame[key].to_numpy()[rows]) for key in ("x", "y")}

        axes = {"x": self.x_label, "y": self.y_label, "unit": self.unit, "diagonal": self.diagonal}
        return _block("scatter", self, frame, points) | axes


def _block(kind: str, block: Any, frame: pd.DataFrame, convert: Callable[[_Rows], Any]) -> Data:
    """Return a block's title and note, and each area's rows of `frame`, converted."""
    codes, names = pd.factorize(frame["area"]) if "area" in frame else (np.zeros(len(frame)), [""])
    areas = [[str(name), convert(np.flatnonzero(codes == n))] for n, name in enumerate(names)]
    return {"kind": kind, "title": block.title, "note": block.note, "areas": areas}


def _wide(frame: pd.DataFrame, x: str, series: str) -> Callable[[_Rows], Data]:
    """Return a function that turns some rows of `frame` into a line for each series."""
    xs, ys, labels = frame[x].to_numpy(float), frame["value"].to_numpy(), frame[series].to_numpy()

    def convert(rows: _Rows) -> Data:
        steps, column = np.unique(xs[rows], return_inverse=True)
        row, names = pd.factorize(labels[rows])
        values = np.full((len(names), len(steps)), np.nan)
        values[row, column] = ys[rows]
        if len(rows) > len(set((row * len(steps) + column).tolist())):
            raise ValueError(f"A chart has two values for one {x} and {series}.")
        lines = [[readable(name), _rounded(line)] for name, line in zip(names, values, strict=True)]
        return {"x": _rounded(steps), "series": lines}

    return convert


def _rounded(values: np.ndarray) -> list[float | None]:
    short = (float(f"{x:.{DIGITS}g}") for x in values.tolist())
    return [(int(x) if x.is_integer() else x) if math.isfinite(x) else None for x in short]
