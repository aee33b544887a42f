"""What changed between two editions, and why."""
