"""The tables of the probabilistic projections."""

from edupop.tables.layout import Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    return {}
