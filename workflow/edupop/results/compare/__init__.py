"""What changed between two editions, and why."""

from edupop.compare.write import write_comparison

__all__ = ["write_comparison"]
