"""The tables of the companion analyses."""

from edupop.tables.layout import Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    return {}
