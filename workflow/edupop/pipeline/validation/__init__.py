"""The Great Expectations gate at the end of each stage."""
