"""What all jobs share: finding source files, and reading, validating and writing tables."""
