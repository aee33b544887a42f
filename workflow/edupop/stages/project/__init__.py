"""Stage 7: the multistate projection."""
