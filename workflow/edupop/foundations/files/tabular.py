"""A plain table with a header row, from text or from a workbook."""

from collections.abc import Sequence
from pathlib import Path

from edupop.foundations.errors import EdupopError
from edupop.foundations.files.delimited import Sheet, parse_delimited, read_delimited
from edupop.foundations.files.packed import grid_as_text
from edupop.foundations.files.workbook import is_workbook, read_workbook


def read_tabular(path: Path, columns: Sequence[str]) -> Sheet:
    """Read the table whose header names `columns`. A workbook must have just one such sheet."""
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
    return parse_delimited(path, grid_as_text(grids[0]), columns)
