"""Tracing a country or a cell of a published edition to its source files."""
