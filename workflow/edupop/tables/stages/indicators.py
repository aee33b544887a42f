"""The tables of indicators, exports and the report."""

from edupop.tables.layout import Grid, Table


def tables(grid: Grid) -> dict[str, Table]:
    return {}
