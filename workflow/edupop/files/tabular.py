"""A plain table with a header row, from text or from a workbook."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from edupop.errors import EdupopError
from edupop.files.delimited import Sheet, parse_delimited, read_delimited
from edupop.files.workbook import is_workbook, read_workbook


def read_tabular(path: Path, columns: Sequence[str]) -> Sheet:
    """The table whose header names `columns`. A workbook must have just one such sheet."""
    if not is_workbook(path):
        return read_delimited(path, columns)
    grids = [
        grid
        for grid in read_workbook(path)
        if any(set(columns) <= {cell.casefold() for cell in row.cells} for row in grid.rows)
    ]
    if len(grids) != 1:
        raise EdupopError(
            f"{path} has {len(grids)} sheets with the columns {', '.join(columns)}. It needs one."
        )
    rows = {row.number: row for row in grids[0].rows}
    width = range(max(len(row.cells) for row in rows.values()))
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        [" ".join(rows[number][x].split()) for x in width] if number in rows else []
        for number in range(1, max(rows) + 1)
    )
    return parse_delimited(path, text.getvalue(), columns)
