"""Probabilistic projections: many runs of the multistate model around one scenario."""
