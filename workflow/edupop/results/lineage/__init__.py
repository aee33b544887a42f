"""Tracing a country or a cell of a published edition to its source files."""

from edupop.results.lineage.explanation import as_frame, explain

__all__ = ["as_frame", "explain"]
