"""Stage 1: find, download and verify source files, and read the 2013 report's tables."""
