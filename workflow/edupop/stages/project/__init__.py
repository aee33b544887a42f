"""The multistate projection of each scenario."""
