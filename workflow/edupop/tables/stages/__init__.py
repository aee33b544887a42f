"""The tables that each stage writes."""
