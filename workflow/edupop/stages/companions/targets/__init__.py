"""What the companion targets take from an edition: its base year, and its school statistics."""
