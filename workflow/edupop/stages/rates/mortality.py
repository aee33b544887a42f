"""Life tables by education (4.5, 4.6). They live in `demography`, for the base year too."""

from edupop.demography.differential_mortality import (
    AGE_15,
    GAP_TOLERANCE,
    e15_offsets,
    life_tables_by_education,
    with_births_matched,
)

__all__ = [
    "AGE_15",
    "GAP_TOLERANCE",
    "e15_offsets",
    "life_tables_by_education",
    "with_births_matched",
]
