"""What changed between two editions, and why."""

from edupop.results.compare.write import write_comparison

__all__ = ["write_comparison"]
