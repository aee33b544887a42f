"""What changed between two editions, and why."""

from edupop.results.compare.report import write_comparison

__all__ = ["write_comparison"]
