"""Checking a stage's tables with Great Expectations."""
