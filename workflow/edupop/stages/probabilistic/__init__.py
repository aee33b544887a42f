"""Probabilistic projections: many runs of the multistate model around one scenario."""

from edupop.probabilistic.stored import draws

__all__ = ["draws"]
